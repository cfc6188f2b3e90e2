package org.h2prob.lineage.internal.query;

/** The least fixed point of some rules. The steps read {@link Self} in positive atoms, perhaps through views. */
public final class Recursion implements Relation {
    private final Self self;
    private final View seed;
    private final View step;

    /** The tuples derived so far. */
    public static final class Self implements Relation {
        private final String name;
        private final int[] domains;

        public Self(String name, int[] domains) {
            this.name = name;
            this.domains = domains;
        }

        public String name() {
            return name;
        }

        @Override
        public int[] domains() {
            return domains;
        }

        @Override
        public boolean isRecursive() {
            return true;
        }
    }

    public Recursion(Self self, View seed, View step) {
        this.self = self;
        this.seed = seed;
        this.step = step;
    }

    public Self self() {
        return self;
    }

    public View seed() {
        return seed;
    }

    public View step() {
        return step;
    }

    @Override
    public int[] domains() {
        return self.domains();
    }

    @Override
    public boolean isMonotone() {
        return seed.isMonotone() && step.isMonotone();
    }

    @Override
    public boolean isRecursive() {
        return true;
    }
}
