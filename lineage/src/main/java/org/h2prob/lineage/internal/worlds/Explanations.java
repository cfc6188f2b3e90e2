package org.h2prob.lineage.internal.worlds;

import java.util.Arrays;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.questions.Cursor;
import org.h2prob.compiler.internal.questions.Witnesses;
import org.h2prob.compiler.internal.treewidth.TreewidthCompiler;

/** The witnesses of a lineage. They are found in the lineage itself, so that they need no narrow data. */
public final class Explanations {
    private Explanations() {}

    /**
     * Returns, lazily and the most probable first, the minimal sets of rows that can be present together and make the
     * query hold.
     *
     * @throws UnsupportedQuestionException if the query has negation
     */
    public static Stream<RowSet> witnesses(OneHot encoding, Budget budget) {
        encoding.requireMonotone();
        double[] priors = encoding.chances().priors();
        Cursor sets = new Witnesses(
                encoding.lineage(),
                priors,
                encoding.chances()::areCompatible,
                scope -> TreewidthCompiler.compile(encoding.holds(), scope),
                budget);
        return sets.stream().map(rows -> weigh(rows, priors)).map(RowSet.descending());
    }

    private static RowSet weigh(int[] rows, double[] priors) {
        return new RowSet(
                rows,
                Arrays.stream(rows).mapToDouble(row -> priors[row]).reduce(1, (a, b) -> a * b),
                Arrays.stream(rows).mapToDouble(row -> Math.log(priors[row])).sum());
    }
}
