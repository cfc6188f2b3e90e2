package org.h2prob.lineage.internal;

import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.estimate.Estimator;
import org.h2prob.compiler.internal.estimate.Guarantee;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.relation.Table;

/** The rows that a query may return, and the way to their lineages. With evidence, each is in the worlds where that holds too. */
interface AnswerRoute extends AutoCloseable {
    /** Returns the rows, whose labels are the route's own affair. */
    Table tuples();

    /** Returns the lineage that has an output for each row. It is built once. */
    Lineage lineage();

    /** Returns the candidates for the evidence alone. */
    <R> List<Candidate<R>> evidence(Inquiry<R> inquiry, Budget scope);

    /** Returns the candidates that give all probabilities without that lineage. They keep to the limits themselves. */
    default List<Candidate<BoundsArray>> shortcuts(Precision precision, Limits limits) {
        return List.of();
    }

    /** Returns the routes of one answer, if it has another than the one in the lineage. */
    default <R> List<Candidate<R>> routesOf(int answer, Inquiry<R> inquiry, Budget scope) {
        return List.of();
    }

    /** Returns what the lineages lack. */
    default Truncation truncation() {
        return Truncation.NONE;
    }

    /** Returns whether {@link #estimate} does without the lineage. */
    default boolean samplesDirectly() {
        return false;
    }

    /** Estimates the probabilities of some answers, each with the guarantee. */
    default double[] estimate(int[] answers, Guarantee guarantee, long seed, Budget budget) {
        // The estimator knows blocks itself. Their encoding would bring in negation, and lose rare events.
        Lineage lineage = lineage();
        Distribution facts = lineage.distribution();
        return Arrays.stream(answers)
                .mapToDouble(answer -> Estimator.probability(
                        lineage.only(answer).circuit(),
                        facts.probabilities(),
                        facts.blocks(),
                        guarantee,
                        seed + answer,
                        budget))
                .toArray();
    }

    @Override
    default void close() {}
}
