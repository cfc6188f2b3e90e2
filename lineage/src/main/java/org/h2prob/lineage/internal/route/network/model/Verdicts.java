package org.h2prob.lineage.internal.route.network.model;

/**
 * What a question makes of a few <em>flags</em>. A flag is down until one of its marks raises it, and never comes down
 * again. So the answer can be known early: as soon as it no longer depends on the flags that may still rise. "Flag 0 is up and flag 1 is down" fails once 1 is up, and holds once
 * 0 is up and 1 can no longer rise.
 */
public final class Verdicts {
    /** With this many, a truth table is one long. */
    public static final int MAX_FLAGS = 6;

    public static final int OPEN = 0;
    public static final int HOLDS = 1;
    public static final int FAILS = 2;

    private static final long[] TABLES = {
        0xAAAAAAAAAAAAAAAAL,
        0xCCCCCCCCCCCCCCCCL,
        0xF0F0F0F0F0F0F0F0L,
        0xFF00FF00FF00FF00L,
        0xFFFF0000FFFF0000L,
        0xFFFFFFFF00000000L
    };

    public final int flagCount;

    /** The flags that rise if a marked vertex is not reached. The others rise if one is. */
    public final int missed;

    private final byte[] verdicts;

    /** Takes a table whose bit f says whether the question holds when exactly the set f of flags is up. */
    public Verdicts(int flagCount, int missed, long truthTable) {
        this.flagCount = flagCount;
        this.missed = missed;
        verdicts = new byte[1 << (2 * flagCount)];
        for (int mayRise = 0; mayRise < 1 << flagCount; mayRise++) {
            int one = Integer.lowestOneBit(mayRise);
            for (int up = 0; up < 1 << flagCount; up++) {
                int verdict = ((truthTable >>> up) & 1) != 0 ? HOLDS : FAILS;
                if (one != 0) {
                    verdict = of(up, mayRise - one) & of(up | one, mayRise - one);
                }
                verdicts[(mayRise << flagCount) | up] = (byte) verdict;
            }
        }
    }

    /** Returns the truth table of "this flag is up". */
    public static long tableOf(int flag) {
        return TABLES[flag];
    }

    /** Returns the verdict, given the set of flags that are up and the set of those that may still rise. */
    public int of(int up, int mayRise) {
        return verdicts[(mayRise << flagCount) | up];
    }

    public boolean holds(int up) {
        return of(up, 0) == HOLDS;
    }

    /** Returns 1 if reaching more vertices never makes the question fail, −1 if it never makes it hold, and else 0. */
    int direction(int flagsOnVertices) {
        boolean helps = false;
        boolean harms = false;
        for (int flag = 1; flag < 1 << flagCount; flag <<= 1) {
            for (int up = 0; up < 1 << flagCount && (flagsOnVertices & flag) != 0; up++) {
                if (holds(up) != holds(up | flag)) {
                    boolean reachingHelps = holds(up | flag) == ((missed & flag) == 0);
                    helps |= reachingHelps;
                    harms |= !reachingHelps;
                }
            }
        }
        return !harms ? 1 : helps ? 0 : -1;
    }
}
