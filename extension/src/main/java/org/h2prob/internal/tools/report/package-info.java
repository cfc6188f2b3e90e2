/**
 * One query's analysis as a page of HTML that needs no network.
 *
 * <p>Whatever comes from the user's data reaches the page through {@link org.h2prob.internal.tools.report.Html}, which
 * escapes it.
 */
@NullMarked
package org.h2prob.internal.tools.report;

import org.jspecify.annotations.NullMarked;
