package org.h2prob.lineage.internal.aggregate;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Extended;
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
        hasValues = aggregation.arity() > aggregation.keys().length;
        factoriser = summaries.factoriser(evaluation.database(), gates, groups.rows(), budget);
    }

    /** Adds the outcomes of a group, or returns false if it needs gates. */
    boolean addTo(Outcomes outcomes, int group) {
        if (groups.size(group) <= (dependent == null ? 1 : 0)) {
            return false;
        }
        try {
            Operand first = operands.get(0);
            boolean needsOtherRows = !aggregation.keepsEmptyGroups()
                    && first.passes(group, first.ofNothing())
                    && !first.isComplete(group);
            boolean isOneThreshold = operands.size() == 1 && !hasValues && !needsOtherRows;
            return isOneThreshold ? addThreshold(outcomes, group, first) : addDistribution(outcomes, group);
        } catch (TooWideException wide) {
            return false;
        } catch (TooManyValuesException many) {
            if (summaries.mustBeExact()) {
                throw many;
            }
            return false;
        }
    }

    private boolean addThreshold(Outcomes outcomes, int group, Operand operand) {
        int[] labels = new int[operand.end(group) - operand.start(group)];
        long[] weights = new long[labels.length];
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

    private boolean addDistribution(Outcomes outcomes, int group) {
        JointSum joint = new JointSum(groups, group, operands, !aggregation.keepsEmptyGroups());
        long[] weights = joint.weights();
        if (weights == null) {
            return leaveToGates(groups.size(group));
        }
        SumCircuit circuit = factorise(joint.labels());
        GroupTuples tuples = new GroupTuples(group, joint);
        if (hasValues && summaries.listsAllValues()) {
            PossibleSums sums = PossibleSums.of(circuit, weights, budget);
            double share = 1.0 / (sums.count() + 1);
            tuples.addNoTerm(sums.mayHaveNoTerm() ? share : 0);
            sums.forEach(sum -> tuples.addSum(sum, share));
            return tuples.addTo(outcomes, 0);
        }
        Convolution.Result result = Convolution.of(
                circuit,
                weights,
                hasValues ? summaries.floor() : Convolution.LOWEST_FLOOR,
                hasValues ? Tuning.MAX_LISTED_VALUES : Tuning.MAX_SUM_VALUES,
                budget);
        Polynomial sums = result.distribution();
        tuples.addNoTerm(sums.none());
        for (int i = 0; i < sums.size(); i++) {
            tuples.addSum(sums.exponent(i), sums.coefficient(i));
        }
        return tuples.addTo(outcomes, result.lost());
    }

    /** The different tuples that one group can have, with their probabilities. */
    private final class GroupTuples {
        private final int group;
        private final JointSum joint;
        private final @Nullable BigInteger[] results = new BigInteger[operands.size()];
        private final int width = aggregation.arity() - aggregation.keys().length;
        private final IntArrayList codes = new IntArrayList();
        private final DoubleArrayList probabilities = new DoubleArrayList();

        /** Where equal tuples can come from different sums, the number of each. */
        private final @Nullable Map<IntList, Integer> numbers;

        /** The probability that the group has no tuple. */
        private double rest;

        private long steps;

        GroupTuples(int group, JointSum joint) {
            this.group = group;
            this.joint = joint;
            boolean isOneCount = operands.size() == 1 && operands.get(0).ofNothing() != null && hasValues;
            numbers = isOneCount && operands.get(0).isComplete(group) ? null : new HashMap<>();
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
            int start = codes.size();
            for (int i = 0; i < results.length; i++) {
                if (operands.get(i).aggregate.isRead()) {
                    codes.add(operands.get(i).code(results[i]));
                }
            }
            Integer known = numbers == null
                    ? null
                    : numbers.putIfAbsent(new IntArrayList(codes.elements(), start, width), probabilities.size());
            if (known == null) {
                probabilities.add(probability);
            } else {
                probabilities.set((int) known, probabilities.getDouble(known) + probability);
                codes.size(start);
            }
        }

        boolean addTo(Outcomes outcomes, double lost) {
            double first = probabilities.isEmpty() ? 0 : probabilities.getDouble(0);
            if (!hasValues && lost > TOLERANCE * Math.min(first, rest)) {
                return false;
            }
            summaries.cut(hasValues ? lost : 0);
            int relative = summaries.unite(factoriser);
            if (probabilities.size() == 1) {
                int label = summaries.event(Extended.of(first), Extended.of(rest), aggregation, relative, gates);
                outcomes.add(group, label, codes.elements());
            } else if (!probabilities.isEmpty()) {
                int choice = summaries.choice(rest, aggregation);
                int[] tuple = new int[width];
                for (int i = 0; i < probabilities.size(); i++) {
                    codes.getElements(i * width, tuple, 0, width);
                    outcomes.add(group, summaries.outcome(choice, probabilities.getDouble(i), relative), tuple);
                }
            }
            return true;
        }
    }
}
