package org.h2prob.lineage.internal.route.instance;

/**
 * The partial matches that some world has below a point of the walk, and the gate that says in which worlds. Matches
 * with equal definitions share a gate, and gate 0 is always true. Equal sets are one object.
 */
final class MatchSet {
    final int number;
    final int gateCount;

    /** In pairs: a match and its gate. */
    private final int[] pairs;

    MatchSet(int number, int[] pairs, int gateCount) {
        this.number = number;
        this.pairs = pairs;
        this.gateCount = gateCount;
    }

    int size() {
        return pairs.length / 2;
    }

    int match(int index) {
        return pairs[2 * index];
    }

    int gate(int index) {
        return pairs[2 * index + 1];
    }
}
