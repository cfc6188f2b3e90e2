package org.h2prob.lineage.internal.aggregate;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.TooManyValuesException;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.sums.Factoriser;
import org.h2prob.lineage.internal.query.Numbering;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Table;

/**
 * Summarises the ranks in groups whose rows are independent. One distribution runs along the order: that of the number
 * of rows that are present so far, up to the last rank that matters. So the first k of n rows take O(n·k).
 */
final class RankSummariser {
    /** Probabilities are kept times 2^900, so that those far below a double's range are still right. */
    private static final int SCALE = 900;

    /** A smaller entry is set to 0, since arithmetic on denormal numbers is slow and inexact. */
    private static final double FLUSHED = 1e-290;

    /** What stands for a probability that is above 0, but too small to be known. */
    private static final Extended UNKNOWN_BUT_TINY = new Extended(1, -1750);

    private final Numbering numbering;
    private final SortedRows rows;
    private final IntUnaryOperator codeOfRank;
    private final Summaries summaries;
    private final Gates gates;
    private final Budget budget;
    private final Factoriser factoriser;

    RankSummariser(
            Numbering numbering,
            Table table,
            SortedRows rows,
            IntUnaryOperator codeOfRank,
            Summaries summaries,
            Evaluation evaluation) {
        this.numbering = numbering;
        this.rows = rows;
        this.codeOfRank = codeOfRank;
        this.summaries = summaries;
        gates = evaluation.gates();
        budget = evaluation.budget();
        factoriser = summaries.factoriser(evaluation.database(), gates, table, budget);
    }

    /** As {@link RankGates#addTo}, or returns false if the group needs gates. */
    boolean addTo(Outcomes outcomes, int group, int first, int last) {
        int start = rows.start(group);
        int size = rows.end(group) - start;
        if (size == 1 || (!numbering.rank().isRead() && first == 1 && last == size)) {
            return false;
        }
        try (Budget scope = budget.scope()) {
            int[] literals = scope.ints(size);
            Arrays.setAll(literals, i -> gates.literal(rows.label(start + i)));
            double[] present = scope.doubles(size);
            double[] absent = scope.doubles(size);
            if (!factoriser.areIndependent(literals, present, absent)) {
                return false;
            }
            Sweep sweep = new Sweep(first - 1, last - 1, RankGates.limit(numbering.rank(), first, last, size), scope);
            for (int at = 0; at < size && sweep.certain < last; ) {
                int end = rows.endOfRun(start + at) - start;
                for (int i = at; i < end; i++) {
                    sweep.addOutcomes(outcomes, start + i, present[i], absent[i]);
                }
                sweep.pass(present, absent, at, end);
                at = end;
            }
            return true;
        }
    }

    /** The number of rows that come before the next, in one group. */
    private final class Sweep {
        // The numbers that give a rank that passes.
        private final int least;
        private final int most;

        /** The probability of each number. The last entry is that of all from there on. */
        private final double[] counts;

        private final int relative = summaries.unite(factoriser);

        // The entries that are not 0, and the numbers that are possible at all.
        private int low;
        private int high;
        private int certain;
        private int possible;
        private double work;

        Sweep(int least, int most, int limit, Budget scope) {
            this.least = least;
            this.most = most;
            counts = scope.doubles(limit + 1L);
            counts[0] = Math.scalb(1.0, SCALE);
        }

        void addOutcomes(Outcomes outcomes, int at, double present, double absent) {
            if (present == 0 || possible < least) {
                return;
            }
            double inside = 0;
            double outside = 0;
            for (int count = low; count <= high; count++) {
                if (least <= count && count <= most) {
                    inside += counts[count];
                } else {
                    outside += counts[count];
                }
            }
            if (numbering.rank().isRead() && summaries.listsAllValues()) {
                addPossibleRanks(outcomes, at);
            } else if (numbering.rank().isRead()) {
                addRanks(outcomes, at, present, absent + present * Math.scalb(outside, -SCALE));
            } else if (certain >= least && possible <= most) {
                outcomes.add(rows.row(at), rows.label(at));
            } else {
                Extended fails = Extended.of(absent).plus(times(present, outside));
                outcomes.add(rows.row(at), summaries.event(times(present, inside), fails, numbering, relative, gates));
            }
        }

        private Extended times(double factor, double scaled) {
            Extended probability = new Extended(scaled, -SCALE);
            if (probability.compareTo(UNKNOWN_BUT_TINY) < 0) {
                summaries.lose(UNKNOWN_BUT_TINY);
                return UNKNOWN_BUT_TINY;
            }
            return probability.times(Extended.of(factor));
        }

        private void addRanks(Outcomes outcomes, int at, double present, double rest) {
            int choice = summaries.choice(rest, numbering);
            double lost = certain < low || high < Math.min(possible, most) ? Double.MIN_NORMAL : 0;
            for (int count = Math.max(low, least); count <= Math.min(high, most); count++) {
                double probability = present * Math.scalb(counts[count], -SCALE);
                if (probability >= summaries.floor()) {
                    int label = summaries.outcome(choice, probability, relative);
                    outcomes.add(rows.row(at), label, codeOfRank.applyAsInt(count + 1));
                } else {
                    lost += Math.max(probability, Double.MIN_NORMAL);
                }
            }
            summaries.cut(lost);
        }

        private void addPossibleRanks(Outcomes outcomes, int at) {
            double share = 1.0 / (possible + 2);
            int choice = summaries.choice(share, numbering);
            for (int count = Math.max(certain, least); count <= Math.min(possible, most); count++) {
                outcomes.add(
                        rows.row(at), summaries.outcome(choice, share, relative), codeOfRank.applyAsInt(count + 1));
            }
        }

        /** Moves past some rows that tie. */
        void pass(double[] present, double[] absent, int from, int to) {
            double some = 0;
            double none = 1;
            boolean isCertain = false;
            for (int i = from; i < to; i++) {
                if (numbering.rank().isDense()) {
                    some += none * present[i];
                    none *= absent[i];
                    isCertain |= absent[i] == 0;
                } else {
                    step(present[i], absent[i]);
                }
            }
            if (numbering.rank().isDense()) {
                if (!isCertain && none < FLUSHED) {
                    summaries.lose(Extended.of(FLUSHED));
                }
                step(some, isCertain ? 0 : Math.max(none, Double.MIN_NORMAL));
            }
        }

        private void step(double present, double absent) {
            possible += present > 0 ? 1 : 0;
            certain += absent == 0 ? 1 : 0;
            int top = counts.length - 1;
            high = Math.min(high + 1, top);
            for (int count = high; count > low; count--) {
                counts[count] = (count == top ? 1 : absent) * counts[count] + present * counts[count - 1];
            }
            counts[low] *= low == top ? 1 : absent;
            while (low < high && counts[low] < FLUSHED) {
                counts[low++] = 0;
            }
            while (high > low && counts[high] < FLUSHED) {
                counts[high--] = 0;
            }
            work += high - low;
            if (work > Tuning.MAX_CONVOLUTION_WORK) {
                throw new TooManyValuesException();
            }
            budget.tick(possible);
        }
    }
}
