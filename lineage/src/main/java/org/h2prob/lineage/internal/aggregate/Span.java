package org.h2prob.lineage.internal.aggregate;

import java.math.BigInteger;

/** The integers from one to another, both included. It is empty if the first is the greater. */
record Span(BigInteger low, BigInteger high) {
    boolean has(BigInteger value) {
        return low.compareTo(value) <= 0 && value.compareTo(high) <= 0;
    }
}
