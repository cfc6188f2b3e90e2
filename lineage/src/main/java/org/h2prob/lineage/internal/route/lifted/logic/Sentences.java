package org.h2prob.lineage.internal.route.lifted.logic;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * Makes sentences in minimal form: a component is its own core, and no operand of an AND or an OR is made redundant by
 * another. So equivalent disjunctions of components are one object, which is what lets the terms of
 * inclusion–exclusion cancel.
 */
public final class Sentences {
    /** About what a sentence takes in memory with its entries in the maps, and each of its operands or atoms. */
    private static final int BYTES_PER_SENTENCE = 400;

    private static final int BYTES_PER_PART = 100;

    private final Budget budget;
    private final Map<List<Subgoal>, Sentence> conjunctiveQueries = new HashMap<>();
    private final Map<BitSet, List<Sentence>> componentsByRelations = new HashMap<>();
    private final Map<Combination, Sentence> combinations = new HashMap<>();
    private final Map<List<Sentence>, Boolean> implications = new HashMap<>();
    private Allowance allowance;
    private int count = 2;

    private record Combination(Sentence.Kind kind, List<Sentence> operands) {}

    public Sentences(Budget budget) {
        this.budget = budget;
        allowance = Allowance.unlimited(budget);
    }

    /** Counts all work from now on against an allowance. What is known stays valid if that runs out. */
    public void chargeTo(Allowance next) {
        allowance = next;
    }

    public Allowance allowance() {
        return allowance;
    }

    /** Returns the query that some values of the variables make all the atoms true. */
    public Sentence exists(List<Subgoal> subgoals) {
        allowance.spend(Tuning.LIFTED_WORK_PER_SUBGOAL * subgoals.size());
        Sentence known = conjunctiveQueries.get(subgoals);
        if (known == null) {
            known = and(connectedParts(subgoals).stream().map(this::component).toList());
            reserve(subgoals.size());
            conjunctiveQueries.put(List.copyOf(subgoals), known);
        }
        return known;
    }

    public Sentence and(List<Sentence> operands) {
        return junction(Sentence.Kind.AND, operands);
    }

    public Sentence or(List<Sentence> operands) {
        return junction(Sentence.Kind.OR, operands);
    }

    public Sentence not(Sentence operand) {
        if (operand == Sentence.TRUE || operand == Sentence.FALSE) {
            return operand == Sentence.TRUE ? Sentence.FALSE : Sentence.TRUE;
        }
        return operand.kind == Sentence.Kind.NOT
                ? operand.operands.get(0)
                : combination(Sentence.Kind.NOT, List.of(operand));
    }

    /** Returns a sentence with each component replaced. The function is asked once about each. */
    public Sentence substitute(Sentence sentence, UnaryOperator<Sentence> replacement) {
        return substitute(sentence, replacement, new HashMap<>());
    }

    private Sentence substitute(Sentence sentence, UnaryOperator<Sentence> replacement, Map<Sentence, Sentence> done) {
        Sentence result = done.get(sentence);
        if (result == null) {
            allowance.spend(Tuning.LIFTED_WORK_PER_SUBGOAL);
            List<Sentence> operands = sentence.operands.stream()
                    .map(operand -> substitute(operand, replacement, done))
                    .toList();
            result = switch (sentence.kind) {
                case COMPONENT -> replacement.apply(sentence);
                case NOT -> not(operands.get(0));
                case AND, OR -> operands.equals(sentence.operands) ? sentence : junction(sentence.kind, operands);
            };
            done.put(sentence, result);
        }
        return result;
    }

    Sentence junction(Sentence.Kind kind, List<Sentence> operands) {
        boolean isAnd = kind == Sentence.Kind.AND;
        allowance.spend(Tuning.LIFTED_WORK_PER_SUBGOAL * operands.size());
        List<Sentence> kept = new ArrayList<>();
        for (Sentence operand : operands) {
            for (Sentence next : operand.kind == kind ? operand.operands : List.of(operand)) {
                if (kept.stream().noneMatch(other -> isAnd ? implies(other, next) : implies(next, other))) {
                    kept.removeIf(other -> isAnd ? implies(next, other) : implies(other, next));
                    kept.add(next);
                }
            }
        }
        if (kept.isEmpty()) {
            return isAnd ? Sentence.TRUE : Sentence.FALSE;
        }
        kept.sort(Comparator.comparingInt(operand -> operand.id));
        return kept.size() == 1 ? kept.get(0) : combination(kind, kept);
    }

    /** Is exact between unions of conjunctive queries. Between other sentences it may miss an implication. */
    private boolean implies(Sentence a, Sentence b) {
        allowance.spend(Tuning.LIFTED_WORK_PER_COMPARISON);
        if (a == b || a == Sentence.FALSE || b == Sentence.TRUE) {
            return true;
        }
        if (!a.relations.intersects(b.relations)) {
            return false;
        }
        if (a.kind == Sentence.Kind.OR) {
            return a.operands.stream().allMatch(operand -> implies(operand, b));
        }
        if (b.kind == Sentence.Kind.AND) {
            return b.operands.stream().allMatch(operand -> implies(a, operand));
        }
        if (a.kind == Sentence.Kind.COMPONENT && b.kind == Sentence.Kind.COMPONENT) {
            return componentImplies(a, b);
        }
        return (a.kind == Sentence.Kind.AND && a.operands.stream().anyMatch(operand -> implies(operand, b)))
                || (b.kind == Sentence.Kind.OR && b.operands.stream().anyMatch(operand -> implies(a, operand)));
    }

    private boolean componentImplies(Sentence a, Sentence b) {
        if (!b.subgoals().stream().allMatch(subgoal -> a.reads(subgoal.relation()))) {
            return false;
        }
        return implications.computeIfAbsent(List.of(a, b), pair -> {
            budget.reserve(BYTES_PER_PART);
            return Homomorphisms.exists(b.subgoals(), a.subgoals(), allowance);
        });
    }

    private Sentence combination(Sentence.Kind kind, List<Sentence> operands) {
        return combinations.computeIfAbsent(new Combination(kind, operands), key -> {
            reserve(operands.size());
            return new Sentence(count++, kind, operands, List.of());
        });
    }

    private Sentence component(List<Subgoal> connected) {
        Map<Integer, Integer> numbers = new HashMap<>();
        List<Subgoal> core = Homomorphisms.core(connected, allowance).stream()
                .map(subgoal -> subgoal.renamed(variable -> numbers.computeIfAbsent(variable, key -> numbers.size())))
                .toList();
        Sentence component = new Sentence(count++, Sentence.Kind.COMPONENT, List.of(), core);
        List<Sentence> similar = componentsByRelations.computeIfAbsent(component.relations, key -> new ArrayList<>());
        for (Sentence other : similar) {
            if (other.subgoals().size() == core.size()
                    && Homomorphisms.exists(core, other.subgoals(), allowance)
                    && Homomorphisms.exists(other.subgoals(), core, allowance)) {
                return other;
            }
        }
        reserve(core.size());
        similar.add(component);
        return component;
    }

    /** In each part, every atom but the first shares a variable with an earlier one, which keeps searches short. */
    private static List<List<Subgoal>> connectedParts(List<Subgoal> subgoals) {
        List<List<Subgoal>> parts = new ArrayList<>();
        List<Subgoal> rest = new ArrayList<>(subgoals);
        while (!rest.isEmpty()) {
            List<Subgoal> part = new ArrayList<>(List.of(rest.remove(0)));
            for (int i = 0; i < part.size(); i++) {
                List<Integer> reached = part.get(i).variables();
                List<Subgoal> joined = rest.stream()
                        .filter(other -> other.variables().stream()
                                .anyMatch(variable -> variable != Subgoal.FIXED && reached.contains(variable)))
                        .toList();
                part.addAll(joined);
                rest.removeAll(joined);
            }
            parts.add(part);
        }
        return parts;
    }

    private void reserve(int parts) {
        budget.reserve(BYTES_PER_SENTENCE + (long) BYTES_PER_PART * parts);
    }
}
