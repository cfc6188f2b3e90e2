package org.h2prob.lineage.internal.route.instance;

import java.util.Arrays;

/**
 * What the rest of the walk makes of each gate of a {@link MatchSet}. Gates that it uses in the very same way are interchangeable,
 * so only their disjunction is kept, as one <em>signal</em>. Equal ones are one object.
 *
 * <p>Signal 0 is the true gate's.
 */
final class LaterUses {
    /** A gate that never leads to a complete match. */
    static final int DEAD = -1;

    /** A gate that makes the query hold whatever else happens. */
    static final int DECISIVE = -2;

    final int number;

    /** For each gate: its signal, or one of the above. */
    final int[] signals;

    final int signalCount;

    LaterUses(int number, int[] signals) {
        this.number = number;
        this.signals = signals;
        signalCount = Arrays.stream(signals).max().orElse(0) + 1;
    }
}
