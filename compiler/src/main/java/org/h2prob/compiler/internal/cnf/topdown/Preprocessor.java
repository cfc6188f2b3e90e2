package org.h2prob.compiler.internal.cnf.topdown;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * Makes a formula smaller and narrower, and keeps its weighted count (Lagniez and Marquis, "Preprocessing for
 * Propositional Model Counting"). It fixes the literals that every model has, merges equivalent ones, shortens clauses,
 * drops those that others imply, and eliminates {@link DefinedVariables}. Each step stops when the allowance runs out.
 */
public final class Preprocessor {
    /** Rounds of all the steps. Each can make work for the next, but seldom much after the first few. */
    private static final int MAX_ROUNDS = 5;

    /** The conflicts that may go into finding out whether a literal is in every model. */
    private static final int BACKBONE_CONFLICTS = 1000;

    /** Up to this length each literal of a clause is tested against all others, and past it against the earlier ones. */
    private static final int SHORT_CLAUSE = 8;

    private final int variableCount;
    private final Allowance allowance;
    private final Budget budget;
    private List<int[]> clauses = new ArrayList<>();

    /** The weight of each literal, and the product of those of the variables that are gone. */
    private final Extended[] weights;

    private Extended factor = Extended.ONE;
    private final BitSet gone = new BitSet();

    /**
     * A formula over the same variables, whose count times the factor is that of the original.
     *
     * @param gone the variables that are in no clause, and do not count
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Result(Cnf cnf, Extended[] weights, Extended factor, BitSet gone) {}

    private Preprocessor(Cnf cnf, Extended[] weights, Allowance allowance) {
        variableCount = cnf.variableCount();
        this.allowance = allowance;
        this.weights = weights.clone();
        budget = allowance.budget();
        budget.reserve(2 * (32L * cnf.clauseCount() + 4L * cnf.size()));
        IntStream.range(0, cnf.clauseCount())
                .filter(clause -> !cnf.isTautology(clause))
                .forEach(clause -> clauses.add(cnf.clause(clause)));
    }

    public static Result run(Cnf cnf, Extended[] weights, Allowance allowance) {
        Preprocessor formula = new Preprocessor(cnf, weights, allowance);
        for (int round = 0; round < MAX_ROUNDS && allowance.left() > 0; round++) {
            int before = formula.gone.cardinality();
            formula.simplify(round == 0);
            formula.dropImplied();
            formula.eliminateDefined();
            if (formula.gone.cardinality() == before) {
                break;
            }
        }
        Cnf.Builder result = Cnf.builder(allowance.budget()).declareVariables(cnf.variableCount());
        formula.clauses.forEach(result::add);
        return new Result(result.build(), formula.weights, formula.factor, formula.gone);
    }

    private void simplify(boolean withBackbone) {
        try (Budget scope = budget.scope()) {
            Propagator assignment = new Propagator(variableCount, scope);
            clauses.forEach(assignment::add);
            if (withBackbone) {
                fixBackbone(assignment, scope);
            }
            DisjointSets equal = probe(assignment, scope);
            clauses.replaceAll(clause -> goesOn(assignment) ? shorten(clause, assignment) : clause);
            substitute(assignment, equal);
        }
    }

    private boolean goesOn(Propagator assignment) {
        return allowance.trySpend(Tuning.SEARCH_WORK_PER_LITERAL * assignment.takeSteps())
                && !assignment.isContradictory();
    }

    /**
     * Fixes the literals that every model has, the backbone, by asking for a model with each literal in turn. A model
     * that is found shows all its literals to be possible, and the next search is steered to their negations.
     */
    private void fixBackbone(Propagator assignment, Budget scope) {
        Allowance share = allowance.part(allowance.left() / 2, scope);
        SatSearch sat = new SatSearch(assignment, share);
        BitSet possible = new BitSet();
        for (int literal = 0; literal < 2 * variableCount && share.left() > 0; literal++) {
            if (possible.get(literal) || !assignment.isFree(literal >> 1)) {
                continue;
            }
            SatSearch.Result result = sat.solve(BACKBONE_CONFLICTS, literal);
            if (result == SatSearch.Result.NO_MODEL) {
                assignment.add(Cnf.not(literal));
            }
            for (int other = 0; other < 2 * variableCount && result == SatSearch.Result.MODEL; other += 2) {
                int found = sat.wasTrue(other) ? other : Cnf.not(other);
                possible.set(found);
                sat.prefer(possible.get(Cnf.not(found)) ? found : Cnf.not(found));
            }
            share.trySpend(Tuning.SEARCH_WORK_PER_LITERAL * variableCount);
        }
        allowance.trySpend(share.spent());
    }

    /**
     * Tries both values of each variable, and fixes it if one fails. Returns classes of equivalent literals: x and y are
     * equivalent if x implies y and ¬x implies ¬y.
     */
    private DisjointSets probe(Propagator assignment, Budget scope) {
        DisjointSets equal = new DisjointSets(2 * variableCount, scope);
        int[] impliedBy = scope.ints(2L * variableCount);
        for (int literal = 0; literal < 2 * variableCount && goesOn(assignment); literal++) {
            if (!assignment.isFree(literal >> 1)) {
                continue;
            }
            int start = assignment.size();
            boolean isConsistent = assignment.decide(literal);
            for (int at = start; isConsistent && at < assignment.size(); at++) {
                int implied = assignment.literal(at);
                impliedBy[implied] = literal + 1;
                if (impliedBy[Cnf.not(implied)] == Cnf.not(literal) + 1) {
                    equal.unite(literal, implied);
                    equal.unite(Cnf.not(literal), Cnf.not(implied));
                }
            }
            assignment.undoTo(0);
            if (!isConsistent) {
                assignment.add(Cnf.not(literal));
            }
        }
        return equal;
    }

    /** Vivification: leaves out the literals without which a clause still follows by unit propagation. */
    private static int[] shorten(int[] clause, Propagator assignment) {
        int[] shortest = clause;
        for (int last = 0;
                last < (clause.length <= SHORT_CLAUSE ? shortest.length : 1) && shortest.length > 2;
                last++) {
            int[] rotated = new int[shortest.length];
            for (int i = 0; i < rotated.length; i++) {
                rotated[i] = shortest[(i + last) % rotated.length];
            }
            int[] needed = refute(rotated, assignment).literals;
            shortest = needed.length < shortest.length ? needed : shortest;
        }
        return shortest;
    }

    /**
     * @param literals a part of the clause that follows from the clause and the others together
     * @param isImplied whether that follows from the others alone
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Refutation(int[] literals, boolean isImplied) {}

    /** Makes the literals of a clause false in turn, until that fails. */
    private static Refutation refute(int[] clause, Propagator assignment) {
        int[] needed = new int[clause.length];
        int count = 0;
        boolean isImplied = false;
        for (int i = 0; i < clause.length && !isImplied; i++) {
            if (!assignment.isTrue(Cnf.not(clause[i]))) {
                needed[count++] = clause[i];
                isImplied = assignment.isTrue(clause[i]) || !assignment.decide(Cnf.not(clause[i]));
            }
        }
        assignment.undoTo(0);
        return new Refutation(Arrays.copyOf(needed, count), isImplied);
    }

    private void substitute(Propagator assignment, DisjointSets equal) {
        // A class with a fixed literal is fixed as a whole, and one with opposite literals has no model.
        for (int before = -1; before != assignment.size() && !assignment.isContradictory(); ) {
            before = assignment.size();
            for (int literal = 0; literal < 2 * variableCount; literal++) {
                int leader = equal.leader(literal);
                if (assignment.isTrue(literal)
                        || assignment.isTrue(leader)
                        || leader == equal.leader(Cnf.not(literal))) {
                    assignment.add(leader);
                    assignment.add(literal);
                }
            }
        }
        if (assignment.isContradictory()) {
            clauses = new ArrayList<>(List.of(new int[0]));
            return;
        }
        for (int literal = 0; literal < 2 * variableCount; literal++) {
            int leader = equal.leader(literal);
            if (assignment.isTrue(literal)) {
                factor = factor.times(weights[literal]);
                gone.set(literal >> 1);
            } else if (leader != literal && assignment.isFree(literal >> 1)) {
                weights[leader] = weights[leader].times(weights[literal]);
                gone.set(literal >> 1);
            }
        }
        clauses.removeIf(clause -> Arrays.stream(clause).anyMatch(assignment::isTrue));
        clauses.replaceAll(clause -> Arrays.stream(clause)
                .filter(literal -> assignment.isFree(literal >> 1))
                .map(equal::leader)
                .sorted()
                .distinct()
                .toArray());
        clauses.removeIf(DefinedVariables::isTautology);
    }

    /** Keeps each clause only if the shorter ones do not imply it by unit propagation. */
    private void dropImplied() {
        try (Budget scope = budget.scope()) {
            Propagator earlier = new Propagator(variableCount, scope);
            clauses.sort(Comparator.comparingInt(clause -> clause.length));
            List<int[]> kept = new ArrayList<>();
            for (int[] clause : clauses) {
                if (!goesOn(earlier) || !refute(clause, earlier).isImplied) {
                    kept.add(clause);
                    earlier.add(clause);
                }
            }
            clauses = kept;
        }
    }

    private void eliminateDefined() {
        try (Budget scope = budget.scope()) {
            DefinedVariables formula = new DefinedVariables(clauses, variableCount, allowance, scope);
            formula
                    .eliminate(variable -> weights[Cnf.positive(variable)].equals(weights[Cnf.negative(variable)]))
                    .stream()
                    .forEach(variable -> {
                        factor = factor.times(weights[Cnf.positive(variable)]);
                        gone.set(variable);
                    });
            clauses = formula.clauses();
        }
    }
}
