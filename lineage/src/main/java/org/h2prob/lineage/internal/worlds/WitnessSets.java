package org.h2prob.lineage.internal.worlds;

import java.util.Arrays;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.Polarity;
import org.h2prob.compiler.internal.circuit.RowSet;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.questions.Cursor;
import org.h2prob.compiler.internal.questions.Witnesses;
import org.h2prob.compiler.internal.solve.Recording;
import org.h2prob.compiler.internal.solve.Solver;
import org.h2prob.compiler.internal.solve.Solvers;

/** The witnesses of a lineage. They are found in the lineage itself, so that they need no narrow data. */
public final class WitnessSets {
    private WitnessSets() {}

    /**
     * Returns, lazily and the most probable first, the minimal sets of rows that can be present together and make the
     * query hold.
     *
     * @throws UnsupportedQuestionException if a further row could make the query fail
     */
    public static Stream<RowSet> witnesses(OneHot encoding, Budget budget) {
        Circuit monotone = requireMonotone(encoding, budget);
        double[] priors = encoding.rows().priors();
        Cursor sets = new Witnesses(
                monotone,
                priors,
                encoding.rows()::areCompatible,
                scope -> Solvers.solve(Recording.QUESTION, Solver.TABLES, encoding.weighted(), Limits.STANDARD, scope)
                        .orElseThrow()
                        .keptIn(scope),
                budget);
        return sets.stream().map(rows -> weigh(rows, priors)).map(RowSet.descending());
    }

    /** Returns the lineage with no negation in it. Two negations on the way to a row cancel. */
    public static Circuit requireMonotone(OneHot encoding, Budget budget) {
        Circuit monotone = Polarity.withoutNegation(encoding.lineage(), budget);
        if (monotone == null) {
            throw new UnsupportedQuestionException(
                    "Witnesses are defined only for queries without negation, or whose negations"
                            + " cancel, since a further row can make this one fail. A large limit on a count or sum needs negation"
                            + " too. Ask for the most probable worlds instead");
        }
        return monotone;
    }

    private static RowSet weigh(int[] rows, double[] priors) {
        return new RowSet(
                rows,
                Arrays.stream(rows).mapToDouble(row -> priors[row]).reduce(1, (a, b) -> a * b),
                Arrays.stream(rows).mapToDouble(row -> Math.log(priors[row])).sum());
    }
}
