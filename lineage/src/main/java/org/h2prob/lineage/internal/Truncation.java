package org.h2prob.lineage.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.GroupedRelation;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/**
 * What has been cut off the distributions of aggregates and ranks, and what that means for the answers.
 *
 * <p>The count of 1,000 fair coins is 0 with probability 1e-301, and such values are not listed. So every probability
 * may be off by their total, and an answer that only they give is missing. That is allowed if the answer holds the
 * value itself, as in {@code SELECT COUNT(*)}. Under {@code HAVING SQRT(COUNT(*)) < 3} it is a reason to refuse.
 *
 * @param lost a bound on the error of any probability
 * @param holdsValues whether answers below 1e-30 may be left out
 * @param missing lists the answers that only values that were cut off give, by evaluating the query again. It is null
 *     if there can be none
 */
record Truncation(
        Extended lost, boolean holdsValues, @Nullable Supplier<Table> missing) {
    static final Truncation NONE = new Truncation(Extended.ZERO, false, null);

    private static final Extended LEAST_LISTED = Extended.of(1e-30);
    private static final Extended MARGIN = Extended.of(1 / Tuning.EXACT_GAP);

    /** Returns an answer's probability given the evidence, or 0 if it is left out. It refuses one that is not exact. */
    Extended given(Extended joint, Extended evidence) {
        Extended probability = joint.dividedBy(evidence);
        if (lost.isZero()) {
            return probability;
        }
        if (mayLeaveOut(evidence)) {
            return probability.compareTo(LEAST_LISTED) < 0 ? Extended.ZERO : probability;
        }
        if (joint.compareTo(leastExact()) < 0
                && leastExact().dividedBy(evidence).doubleValue() > 0) {
            throw refusal();
        }
        return probability;
    }

    /** Returns the result of a query without columns, if it has all the digits that are asked for. */
    Bounds checked(Bounds result, Precision precision) {
        Extended smaller = precision.needsComplement() && result.fails().compareTo(result.holds()) < 0
                ? result.fails()
                : result.holds();
        if (smaller.compareTo(leastExact()) < 0
                && (precision.belowDoubles() || leastExact().doubleValue() > 0)) {
            throw refusal();
        }
        return result;
    }

    /** Refuses if an answer is missing that may not be left out, given evidence of some probability. */
    void requireComplete(Extended evidence) {
        if (missing != null && !mayLeaveOut(evidence) && !missing.get().isEmpty()) {
            throw refusal();
        }
    }

    /** Returns the listed answers, followed by those that are missing and may not be left out. */
    Table completed(Table listed, Budget budget) {
        return missing == null || mayLeaveOut(Extended.ONE)
                ? listed
                : Table.concat(List.of(listed, missing.get()), budget);
    }

    /** Returns whether an answer that seems impossible may have a probability of up to {@link #lost}. */
    boolean hidesValues() {
        return missing != null;
    }

    /** Returns whether an answer that holds a value may be left out at this probability. */
    static boolean isNegligible(double probability) {
        return probability < LEAST_LISTED.doubleValue();
    }

    private boolean mayLeaveOut(Extended evidence) {
        return holdsValues && leastExact().compareTo(LEAST_LISTED.times(evidence)) <= 0;
    }

    private Extended leastExact() {
        return lost.times(MARGIN);
    }

    LimitExceededException refusal() {
        return new LimitExceededException(String.format(
                Locale.ROOT,
                "The result depends on a probability below 1e%.0f, where the distribution of an aggregate or a rank has been cut off. A"
                        + " COUNT or SUM that is only compared with a limit, as in HAVING SUM(x) >= 100, has no such cut",
                Math.ceil(leastExact().log() / Math.log(10))));
    }

    /** Returns whether every rule of a view in normal form selects an aggregate or a rank, or a function of one. */
    static boolean holdsValues(View query) {
        return query.rules().stream().allMatch(rule -> {
            BitSet computed = new BitSet();
            for (Goal goal : rule.goals()) {
                if (goal instanceof Goal.Atom atom) {
                    IntStream.range(0, atom.variables().length)
                            .filter(column -> atom.variables()[column] != Goal.NONE && isValue(atom.relation(), column))
                            .forEach(column -> computed.set(atom.variables()[column]));
                }
            }
            for (Goal goal : rule.goals()) {
                if (goal instanceof Goal.Call call
                        && call.result() != Goal.NONE
                        && Arrays.stream(call.arguments()).anyMatch(computed::get)) {
                    computed.set(call.result());
                }
            }
            return Arrays.stream(rule.head()).anyMatch(computed::get);
        });
    }

    private static boolean isValue(Relation relation, int column) {
        return relation instanceof GroupedRelation groups && groups.source(column) == Goal.NONE;
    }
}
