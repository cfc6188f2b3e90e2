package org.h2prob.internal.h2;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.h2.table.Column;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.internal.Problem;

/** What is said of a query that reads no uncertain table, which is valid but seldom meant. */
final class CertainQueries {
    private static final int MAX_REMEMBERED = 10_000;

    /** The hash codes of the texts that were warned of. */
    private static final Set<Integer> WARNED = ConcurrentHashMap.newKeySet();

    private CertainQueries() {}

    static void notice(Plan plan, boolean strict) {
        String fact = "the query reads no uncertain table, so every probability is 0 or 1";
        if (strict) {
            throw Problem.NOTHING_UNCERTAIN.error("With @PROB_STRICT this is an error: " + fact + advice(plan));
        } else if (Progress.current().isWatched()) {
            Progress.current().warn(fact);
        } else if (plan.lookalike != null && isFirst(plan.key.sql())) {
            System.getLogger("org.h2prob").log(System.Logger.Level.WARNING, "h2prob: " + fact + advice(plan));
        }
    }

    private static boolean isFirst(String sql) {
        if (WARNED.size() > MAX_REMEMBERED) {
            WARNED.clear();
        }
        return WARNED.add(sql.hashCode());
    }

    private static String advice(Plan plan) {
        Column column = plan.lookalike;
        return column == null
                ? ""
                : ". If " + column.getTraceSQL() + " is a probability, declare it as one: ALTER TABLE "
                        + column.getTable().getTraceSQL() + " ALTER COLUMN " + column.getTraceSQL()
                        + " SET DATA TYPE PROBABILITY";
    }
}
