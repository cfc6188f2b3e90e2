package org.h2prob.lineage.internal.data;

import java.math.BigDecimal;

/** The values of a database as numbers, so that they can be added. No code here is NULL's. */
public interface Numbers {
    /** Returns the number that a code adds to a sum. */
    BigDecimal exact(int domain, int code);

    /** Returns the double that is nearest to {@link #exact}. */
    default double nearest(int domain, int code) {
        return exact(domain, code).doubleValue();
    }

    /** Returns the code of a sum or count. */
    int code(int domain, BigDecimal number);
}
