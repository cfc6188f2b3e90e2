package org.h2prob.lineage.internal;

import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.View;

/**
 * A query that is known to have an answer.
 *
 * @param database must number facts as that of the query that it is evidence for does
 */
public record Evidence(PreparedQuery query, Database database) {
    View view() {
        return query.booleanForm();
    }
}
