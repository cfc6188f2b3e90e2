package org.h2prob.lineage.internal.route.lifted.logic;

import java.util.List;

/**
 * One step in computing a probability, for each tuple of values of the separators above it. It refers to other steps by
 * their sentences, whose plans {@link LiftedRules#planOf} gives.
 */
public sealed interface SafePlan {
    /** Returns the sentences whose probabilities it needs. */
    List<Sentence> inputs();

    record Constant(boolean holds) implements SafePlan {
        @Override
        public List<Sentence> inputs() {
            return List.of();
        }
    }

    /** The relation has a fact with the separators' values in these columns, which are all that it has. */
    record Lookup(int relation, List<Integer> columns) implements SafePlan {
        @Override
        public List<Sentence> inputs() {
            return List.of();
        }
    }

    /** Takes one of two branches by a condition that shares no fact with either. */
    record Branch(Sentence condition, Sentence then, Sentence otherwise) implements SafePlan {
        @Override
        public List<Sentence> inputs() {
            return List.of(condition, then, otherwise);
        }
    }

    /** The body holds for some value of one more separator. */
    record Project(Sentence body) implements SafePlan {
        @Override
        public List<Sentence> inputs() {
            return List.of(body);
        }
    }

    /** Adds up probabilities, each times its coefficient. */
    record Sum(List<Sentence> inputs, List<Integer> coefficients) implements SafePlan {}
}
