package org.h2prob.lineage.internal.aggregate;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.relation.Gates;
import org.jspecify.annotations.Nullable;

/** Makes the gates that say, in every world, which tuple of an aggregation one group has. */
final class AggregateGates {
    private final Groups groups;
    private final int group;
    private final List<Operand> operands;
    private final boolean needsRow;
    private final Gates gates;
    private final Budget budget;
    private final Map<Operand, SumGates> sums = new HashMap<>();

    /** For MIN and MAX, the label of each code that can be the result. */
    private final Map<Operand, Int2IntMap> extremes = new HashMap<>();

    /** Takes a term, and the label that says that its value is the best. */
    private interface Extreme {
        void accept(int term, int label);
    }

    AggregateGates(Groups groups, int group, List<Operand> operands, boolean needsRow, Gates gates, Budget budget) {
        this.groups = groups;
        this.group = group;
        this.operands = operands;
        this.needsRow = needsRow;
        this.gates = gates;
        this.budget = budget;
    }

    void addTo(Outcomes outcomes) {
        List<Operand> read =
                operands.stream().filter(operand -> operand.aggregate.isRead()).toList();
        int passes = Circuit.TRUE;
        boolean impliesRow = !needsRow;
        for (Operand operand : operands) {
            if (!operand.aggregate.isRead()) {
                passes = gates.and(passes, passes(operand));
                impliesRow |= !operand.passes(group, operand.ofNothing());
            }
        }
        if (passes == Circuit.FALSE) {
            return;
        }
        if (read.size() == 1 && !read.get(0).aggregate.kind().isAdditive()) {
            addExtremes(read.get(0), passes, outcomes);
        } else {
            for (List<@Nullable BigInteger> results : PossibleResults.of(read, group, budget)) {
                if (results.stream().anyMatch(Objects::nonNull)) {
                    add(read, results, passes, outcomes);
                }
            }
        }
        // No operand that is read has a term. That leaves the empty group, and rows whose values are all NULL.
        if (!needsRow || read.stream().noneMatch(operand -> operand.isComplete(group))) {
            int condition = impliesRow ? passes : gates.and(passes, groups.exists(group, gates));
            add(read, Arrays.asList(new BigInteger[read.size()]), condition, outcomes);
        }
    }

    private void add(List<Operand> read, List<@Nullable BigInteger> results, int condition, Outcomes outcomes) {
        int[] codes = new int[read.size()];
        int label = condition;
        for (int i = 0; i < codes.length; i++) {
            Operand operand = read.get(i);
            BigInteger result = results.get(i) == null ? operand.ofNothing() : results.get(i);
            if (!operand.passes(group, result)) {
                return;
            }
            codes[i] = operand.code(result);
            label = gates.and(label, has(operand, result));
        }
        outcomes.add(group, label, codes);
    }

    private int has(Operand operand, @Nullable BigInteger result) {
        if (result == null) {
            return gates.not(operand.any(group, gates));
        }
        if (!operand.aggregate.kind().isAdditive()) {
            return extremes.computeIfAbsent(operand, this::labelsOfExtremes).get(operand.code(result));
        }
        int same = sum(operand).exactly(result);
        return result.signum() == 0 && operand.ofNothing() == null ? gates.and(same, operand.any(group, gates)) : same;
    }

    private int passes(Operand operand) {
        Span span = operand.passing(group);
        if (!operand.aggregate.kind().isAdditive()) {
            return extremePasses(operand, span);
        }
        int within = sum(operand).within(span);
        boolean couldBeNull = operand.ofNothing() == null && span.has(BigInteger.ZERO);
        return couldBeNull ? gates.and(within, operand.any(group, gates)) : within;
    }

    private SumGates sum(Operand operand) {
        return sums.computeIfAbsent(operand, key -> new SumGates(operand, group, gates, budget));
    }

    /** The best value is in the span if one there is present, and none that is better still. */
    private int extremePasses(Operand operand, Span span) {
        IntArrayList inside = new IntArrayList();
        IntArrayList better = new IntArrayList();
        for (int term = operand.start(group); term < operand.end(group); term++) {
            if (span.has(operand.amount(term))) {
                inside.add(operand.label(term));
            } else if (inside.isEmpty()) {
                better.add(operand.label(term));
            }
        }
        return inside.isEmpty()
                ? Circuit.FALSE
                : gates.and(
                        gates.or(inside.elements(), 0, inside.size()),
                        gates.not(gates.or(better.elements(), 0, better.size())));
    }

    private void addExtremes(Operand operand, int condition, Outcomes outcomes) {
        int[] code = new int[1];
        boolean isTested = !operand.aggregate.thresholds().isEmpty();
        forEachExtreme(operand, (term, label) -> {
            if (!isTested || operand.passes(group, operand.amount(term))) {
                code[0] = operand.valueCode(term);
                outcomes.add(group, gates.and(condition, label), code);
            }
        });
    }

    private Int2IntMap labelsOfExtremes(Operand operand) {
        Int2IntMap labels = new Int2IntOpenHashMap();
        forEachExtreme(operand, (term, label) -> labels.put(operand.valueCode(term), label));
        return labels;
    }

    /** A value is the best if it is present and no better one is, which one chain of disjunctions tells for all. */
    private void forEachExtreme(Operand operand, Extreme action) {
        int better = Circuit.FALSE;
        int present = Circuit.FALSE;
        for (int term = operand.start(group); term < operand.end(group) && better != Circuit.TRUE; term++) {
            present = gates.or(present, operand.label(term));
            if (term + 1 == operand.end(group) || operand.valueCode(term + 1) != operand.valueCode(term)) {
                action.accept(term, gates.and(present, gates.not(better)));
                better = gates.or(better, present);
                present = Circuit.FALSE;
            }
        }
    }
}
