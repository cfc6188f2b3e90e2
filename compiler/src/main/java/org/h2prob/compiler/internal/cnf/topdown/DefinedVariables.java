package org.h2prob.compiler.internal.cnf.topdown;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * Resolves away variables whose value the others determine, which changes no count (Lagniez, Lonca and Marquis,
 * "Improving Model Counting by Leveraging Definability"). One goes only if that adds few clauses and few edges.
 *
 * <p>The test is Padoa's: a variable is defined by its neighbours if no two models agree on those and differ on it.
 *
 * <pre>
 * (¬g ∨ a) ∧ (¬g ∨ b) ∧ (g ∨ ¬a ∨ ¬b) ∧ (g ∨ c)    g is a ∧ b in every model
 * (a ∨ c) ∧ (b ∨ c)                                its resolvents have the same 5 models
 * </pre>
 */
final class DefinedVariables {
    /** Conflicts: a variable whose test takes more is kept, since most definitions are gates and take a few. */
    private static final int MAX_CONFLICTS = 200;

    /** Pairs of clauses: a variable with more to resolve is kept untested, since its resolvents would be too many. */
    private static final int MAX_PAIRS = 400;

    /** Clauses: how many more the resolvents of a variable may be than the clauses that they replace. */
    private static final int MAX_GROWTH = 4;

    private final int variableCount;
    private final Allowance allowance;

    /** All clauses so far, each sorted, and which of them have been resolved away. */
    private final List<int[]> clauses;

    private final BitSet dead = new BitSet();

    /** For each literal, the clauses that hold it and are not dead. */
    private final IntArrayList[] occurrences;

    /** Searches two copies of the formula. A third copy of each variable, if true, makes its other two equal. */
    private final SatSearch twins;

    DefinedVariables(List<int[]> formula, int variableCount, Allowance allowance, Budget budget) {
        this.variableCount = variableCount;
        this.allowance = allowance;
        budget.reserve(160L * variableCount);
        clauses = new ArrayList<>();
        occurrences = new IntArrayList[2 * variableCount];
        Arrays.setAll(occurrences, literal -> new IntArrayList(0));
        Propagator both = new Propagator(3 * variableCount, budget);
        for (int[] clause : formula) {
            add(clause);
            both.add(clause);
            both.add(Arrays.stream(clause).map(this::copy).toArray());
        }
        for (int literal = 0; literal < 2 * variableCount; literal++) {
            both.add(Cnf.not(agree(Cnf.variable(literal))), literal, copy(Cnf.not(literal)));
        }
        twins = new SatSearch(both, allowance);
    }

    static boolean isTautology(int[] sorted) {
        return IntStream.range(1, sorted.length).anyMatch(i -> sorted[i] == Cnf.not(sorted[i - 1]));
    }

    List<int[]> clauses() {
        return IntStream.range(0, clauses.size())
                .filter(clause -> !dead.get(clause))
                .mapToObj(clauses::get)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** Returns the variables that it has eliminated, of those that pass a test. */
    BitSet eliminate(IntPredicate mayGo) {
        BitSet eliminated = new BitSet();
        BitSet waiting = new BitSet();
        waiting.set(0, variableCount);
        for (int variable = 0; variable >= 0 && allowance.left() > 0; variable = next(waiting, variable)) {
            waiting.clear(variable);
            long pairs = (long) occurrences[Cnf.positive(variable)].size() * occurrences[Cnf.negative(variable)].size();
            if (pairs == 0 || pairs > MAX_PAIRS || !mayGo.test(variable)) {
                continue;
            }
            IntSet neighbours = neighbours(variable);
            List<int[]> resolvents = resolvents(variable);
            if (isWorthIt(variable, resolvents, neighbours) && isDefined(variable, neighbours)) {
                remove(Cnf.positive(variable));
                remove(Cnf.negative(variable));
                resolvents.forEach(this::add);
                eliminated.set(variable);
                neighbours.forEach(waiting::set);
            }
        }
        return eliminated;
    }

    private static int next(BitSet waiting, int from) {
        return waiting.nextSetBit(from) >= 0 ? waiting.nextSetBit(from) : waiting.nextSetBit(0);
    }

    private int copy(int literal) {
        return literal + 2 * variableCount;
    }

    private int agree(int variable) {
        return Cnf.positive(2 * variableCount + variable);
    }

    private void add(int[] clause) {
        Arrays.stream(clause).forEach(literal -> occurrences[literal].add(clauses.size()));
        clauses.add(clause);
    }

    private void remove(int literal) {
        for (int clause : occurrences[literal].toIntArray()) {
            dead.set(clause);
            Arrays.stream(clauses.get(clause)).forEach(other -> occurrences[other].rem(clause));
        }
    }

    private IntSet neighbours(int variable) {
        IntSet neighbours = new IntOpenHashSet();
        for (int literal = Cnf.positive(variable); literal <= Cnf.negative(variable); literal++) {
            for (int clause : occurrences[literal]) {
                for (int other : clauses.get(clause)) {
                    neighbours.add(Cnf.variable(other));
                }
                allowance.trySpend(Tuning.SEARCH_WORK_PER_WIRE * clauses.get(clause).length);
            }
        }
        neighbours.remove(variable);
        return neighbours;
    }

    private List<int[]> resolvents(int variable) {
        Set<IntList> resolvents = new LinkedHashSet<>();
        for (int positive : occurrences[Cnf.positive(variable)]) {
            for (int negative : occurrences[Cnf.negative(variable)]) {
                int[] resolvent = IntStream.concat(
                                Arrays.stream(clauses.get(positive)), Arrays.stream(clauses.get(negative)))
                        .filter(literal -> Cnf.variable(literal) != variable)
                        .sorted()
                        .distinct()
                        .toArray();
                allowance.trySpend(Tuning.SEARCH_WORK_PER_STEP * resolvent.length);
                if (!isTautology(resolvent)) {
                    resolvents.add(IntArrayList.wrap(resolvent));
                }
            }
        }
        return resolvents.stream().map(IntList::toIntArray).toList();
    }

    private boolean isWorthIt(int variable, List<int[]> resolvents, IntSet neighbours) {
        if (resolvents.size()
                > MAX_GROWTH
                        + occurrences[Cnf.positive(variable)].size()
                        + occurrences[Cnf.negative(variable)].size()) {
            return false;
        }
        // Each new edge is counted from both its ends, so at most half as many come as go.
        int fill = 0;
        for (int neighbour : neighbours) {
            IntSet linked = neighbours(neighbour);
            for (int[] resolvent : resolvents) {
                if (Arrays.stream(resolvent).anyMatch(literal -> Cnf.variable(literal) == neighbour)) {
                    fill += (int) Arrays.stream(resolvent)
                            .map(Cnf::variable)
                            .filter(other -> other != neighbour && linked.add(other))
                            .count();
                }
            }
            if (fill > neighbours.size()) {
                return false;
            }
        }
        return true;
    }

    private boolean isDefined(int variable, IntSet neighbours) {
        int[] assumptions = IntStream.concat(
                        IntStream.of(Cnf.positive(variable), copy(Cnf.negative(variable))),
                        neighbours.intStream().map(this::agree))
                .toArray();
        return twins.solve(MAX_CONFLICTS, assumptions) == SatSearch.Result.NO_MODEL;
    }
}
