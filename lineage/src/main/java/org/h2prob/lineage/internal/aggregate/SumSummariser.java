package org.h2prob.lineage.internal.aggregate;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.base.TooManyValuesException;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.sums.Convolution;
import org.h2prob.compiler.internal.sums.Factoriser;
import org.h2prob.compiler.internal.sums.Polynomial;
import org.h2prob.compiler.internal.sums.PossibleSums;
import org.h2prob.compiler.internal.sums.SumCircuit;
import org.h2prob.compiler.internal.sums.SumRange;
import org.h2prob.lineage.internal.query.Aggregation;
import org.h2prob.lineage.internal.relation.Gates;
import org.jspecify.annotations.Nullable;

/** Summarises the groups of an aggregation whose aggregates all count or add. */
final class SumSummariser {
    /** A probability is exact if what may be missing from it is below this share. */
    private static final double TOLERANCE = 1e-11;

    private final Aggregation aggregation;
    private final Groups groups;
    private final List<Operand> operands;
    private final Summaries summaries;
    private final Gates gates;
    private final Budget budget;
    private final Factoriser factoriser;
    private final boolean hasValues;
    private final @Nullable DependentFacts dependent;

    // The codes of the different tuples of the current group, and the probability of each.
    private final SequenceTable tuples;
    private double[] probabilities = {};

    SumSummariser(
            Aggregation aggregation,
            Groups groups,
            List<Operand> operands,
            Summaries summaries,
            Evaluation evaluation) {
        this.aggregation = aggregation;
        this.groups = groups;
        this.operands = operands;
        this.summaries = summaries;
        gates = evaluation.gates();
        budget = evaluation.budget();
        dependent = ((SummaryDatabase) evaluation.database()).dependentFacts();
        summaries.noteGroups(aggregation, groups.count());
        tuples = new SequenceTable(budget);
        hasValues = aggregation.arity() > aggregation.keys().length;
        factoriser = summaries.factoriser(evaluation.database(), gates, groups.rows(), budget);
    }

    /** Adds the outcomes of a group, or returns false if it needs gates. */
    boolean addTo(Outcomes outcomes, int group) {
        if (groups.size(group) <= (dependent == null ? 1 : 0)) {
            return false;
        }
        try (Budget scope = budget.scope()) {
            Operand first = operands.get(0);
            boolean needsOtherRows = !aggregation.keepsEmptyGroups()
                    && first.passes(group, first.ofNothing())
                    && !first.isComplete(group);
            boolean isOneThreshold = operands.size() == 1 && !hasValues && !needsOtherRows;
            return isOneThreshold
                    ? addThreshold(outcomes, group, first, scope)
                    : addDistribution(outcomes, group, scope);
        } catch (TooWideException wide) {
            return false;
        } catch (TooManyValuesException many) {
            if (summaries.mustBeExact()) {
                throw many;
            }
            return false;
        }
    }

    private boolean addThreshold(Outcomes outcomes, int group, Operand operand, Budget scope) {
        int[] labels = scope.ints(operand.termCount(group));
        long[] weights = scope.longs(labels.length);
        long total = 0;
        boolean hasNegative = false;
        for (int i = 0; i < labels.length; i++) {
            labels[i] = operand.label(operand.start(group) + i);
            weights[i] = operand.smallAmount(operand.start(group) + i);
            total += Math.abs(weights[i]);
            hasNegative |= weights[i] < 0;
            if (total > JointSum.MAX_SUM) {
                return leaveToGates(labels.length);
            }
        }
        Span span = operand.passing(group);
        long low = clamp(span.low(), total + 1);
        long high = clamp(span.high(), total + 1);
        if (!hasNegative) {
            // A weight that decides the comparison by itself need be no larger than that takes.
            long enough = Math.max(0, high < total ? high + 1 : low);
            Arrays.setAll(weights, i -> Math.min(weights[i], enough));
        }
        boolean holdsOfNothing = aggregation.keepsEmptyGroups() && operand.passes(group, operand.ofNothing());
        Bounds passes = low > high
                ? Bounds.NEVER
                : SumRange.probability(factorise(labels), weights, labels.length, low, high, holdsOfNothing, budget);
        if (passes != null && !passes.holds().isZero()) {
            outcomes.add(
                    group,
                    summaries.event(passes.holds(), passes.fails(), aggregation, summaries.unite(factoriser), gates));
        }
        return passes != null;
    }

    private static long clamp(BigInteger value, long limit) {
        return value.bitLength() < Long.SIZE
                ? Math.max(-limit, Math.min(limit, value.longValue()))
                : value.signum() * limit;
    }

    /** Sums too long for a polynomial are still exact as gates, if the rows are so few that each set can be tried. */
    private boolean leaveToGates(int termCount) {
        if (termCount > Integer.numberOfTrailingZeros(Tuning.MAX_SUM_VALUES)) {
            throw new TooManyValuesException();
        }
        return false;
    }

    private SumCircuit factorise(int[] labels) {
        int[] literals = Arrays.stream(labels).map(gates::literal).toArray();
        SumCircuit circuit = factoriser.factorise(literals, literals.length);
        if (dependent == null) {
            return circuit;
        }
        if (!Arrays.stream(labels).allMatch(Gates::isFact)) {
            throw new TooWideException("A term is made of facts that depend on each other");
        }
        return dependent.terms(Arrays.stream(labels).map(Gates::fact).toArray(), budget);
    }

    private boolean addDistribution(Outcomes outcomes, int group, Budget scope) {
        JointSum joint = new JointSum(groups, group, operands, !aggregation.keepsEmptyGroups(), scope);
        long[] weights = joint.weights();
        if (weights == null) {
            return leaveToGates(groups.size(group));
        }
        SumCircuit circuit = factorise(joint.labels());
        GroupTuples found = new GroupTuples(group, joint);
        if (hasValues && summaries.listsAllValues()) {
            PossibleSums sums = PossibleSums.of(circuit, weights, budget);
            double share = 1.0 / (sums.count() + 1);
            found.addNoTerm(sums.mayHaveNoTerm() ? share : 0);
            sums.forEach(sum -> found.addSum(sum, share));
            return found.addTo(outcomes, 0);
        }
        Convolution.Result result = Convolution.of(
                circuit,
                weights,
                hasValues ? summaries.floor() : Convolution.LOWEST_FLOOR,
                hasValues ? Tuning.MAX_LISTED_VALUES : Tuning.MAX_SUM_VALUES,
                budget);
        Polynomial sums = result.distribution();
        found.addNoTerm(sums.none());
        for (int i = 0; i < sums.size(); i++) {
            found.addSum(sums.exponent(i), sums.coefficient(i));
        }
        return found.addTo(outcomes, result.lost());
    }

    /** The different tuples that one group can have, with their probabilities. */
    private final class GroupTuples {
        private final int group;
        private final JointSum joint;
        private final @Nullable BigInteger[] results = new BigInteger[operands.size()];

        /** The probability that the group has no tuple. */
        private double rest;

        private long steps;

        GroupTuples(int group, JointSum joint) {
            this.group = group;
            this.joint = joint;
            tuples.clear();
        }

        void addNoTerm(double probability) {
            if (aggregation.keepsEmptyGroups()) {
                Arrays.setAll(results, i -> operands.get(i).ofNothing());
                addResults(probability);
            } else {
                rest += probability;
            }
        }

        void addSum(long sum, double probability) {
            budget.tick(++steps);
            joint.decode(sum, results);
            addResults(probability);
        }

        private void addResults(double probability) {
            boolean passes = probability > 0;
            for (int i = 0; passes && i < results.length; i++) {
                passes = operands.get(i).passes(group, results[i]);
            }
            if (!passes) {
                rest += probability;
                return;
            }

            for (int i = 0; i < results.length; i++) {
                if (operands.get(i).aggregate.isRead()) {
                    tuples.add(operands.get(i).code(results[i]));
                }
            }
            int known = tuples.size();
            int tuple = tuples.finish();
            probabilities = budget.grow(probabilities, tuples.size());
            probabilities[tuple] = (tuple < known ? probabilities[tuple] : 0) + probability;
        }

        boolean addTo(Outcomes outcomes, double lost) {
            double first = tuples.size() == 0 ? 0 : probabilities[0];
            if (!hasValues && lost > TOLERANCE * Math.min(first, rest)) {
                return false;
            }
            summaries.cut(hasValues ? lost : 0);
            int relative = summaries.unite(factoriser);
            if (tuples.size() == 1) {
                int label = summaries.event(Extended.of(first), Extended.of(rest), aggregation, relative, gates);
                outcomes.add(group, label, tuples.get(0));
            } else if (tuples.size() > 1) {
                int choice = summaries.choice(rest, aggregation);
                for (int tuple = 0; tuple < tuples.size(); tuple++) {
                    outcomes.add(group, summaries.outcome(choice, probabilities[tuple], relative), tuples.get(tuple));
                }
            }
            return true;
        }
    }
}
