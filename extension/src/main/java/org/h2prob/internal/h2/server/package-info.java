/**
 * H2's server for PostgreSQL's protocol, kept to one database and one address.
 *
 * <p>It speaks the protocol of PostgreSQL 8.2, with gaps at which today's drivers fail to connect. So every message passes
 * through a {@link org.h2prob.internal.h2.server.Conversation}, which mends those.
 */
@NullMarked
package org.h2prob.internal.h2.server;

import org.jspecify.annotations.NullMarked;
