package org.h2prob.lineage.internal.data;

import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Scan;
import org.jspecify.annotations.Nullable;

/** One snapshot of the data. It is called from one thread, and numbers values and facts from 0 up as it reads them. */
public interface Database {
    /** Returns all rows of a scan. The caller does not change the arrays. */
    Rows read(Scan scan);

    /** Returns about how many rows {@link #read} would have to visit. */
    long cost(Scan scan);

    /** Returns whether an index serves {@link #lookUp} on this column. */
    boolean isIndexed(Scan scan, int column);

    /** Returns the rows of a scan that have one of these different codes in an indexed column. */
    Rows lookUp(Scan scan, int column, int[] codes);

    /** Returns the code of a function's value, or for a test 1 or 0. It does not keep the array. */
    int apply(int function, int[] arguments);

    /** Returns a number above all codes given out in the domain so far. */
    int domainSize(int domain);

    /** Returns, for each code of the domain so far, the position of its value in ascending order, NULL first. */
    int[] ranks(int domain);

    /** Compares the values of two codes, neither of them NULL's. Unlike ranks, this suits a domain that is growing. */
    int compare(int domain, int a, int b);

    Numbers numbers();

    /** Returns whether {@link #apply} has thrown this because of its arguments, as for a division by zero. */
    default boolean isCausedByValues(RuntimeException failure) {
        return false;
    }

    /** Returns an object for a code's value, which equals that for the same value in another query's database. */
    default Object identity(int domain, int code) {
        return code;
    }

    /** Returns the distribution of all facts read so far. */
    Distribution distribution();

    /** Returns how many of those facts are stored rows. */
    default int uncertainRowCount() {
        return distribution().factCount();
    }

    /** Returns what is known of two calls that take a path and a token, or null unless one adds the token and the other rules it out. */
    default @Nullable PathGuard pathGuard(Goal.Call extension, Goal.Call test, int path) {
        return null;
    }
}
