package org.h2prob.compiler.internal.cnf;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.internal.cnf.structure.Subformula;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfChecker;
import org.h2prob.compiler.internal.nnf.Wrapping;

/** Families of formulas for tests, and their truth tables. */
public final class Formulas {
    public static final Budget BUDGET = Budget.of(Long.MAX_VALUE, 1, () -> {});

    private Formulas() {}

    /** Takes clauses as DIMACS writes them. */
    public static Cnf of(int[]... clauses) {
        Cnf.Builder cnf = Cnf.builder(BUDGET);
        for (int[] clause : clauses) {
            cnf.add(Arrays.stream(clause)
                    .map(l -> l > 0 ? Cnf.positive(l - 1) : Cnf.negative(-l - 1))
                    .toArray());
        }
        return cnf.build();
    }

    /** Has up to 9 variables, and now and then an empty clause, a tautology or an unused variable. */
    public static Cnf random(Random random) {
        int variables = random.nextInt(10);
        Cnf.Builder cnf = Cnf.builder(BUDGET).declareVariables(variables);
        for (int clauses = variables == 0 ? 0 : random.nextInt(2 * variables + 2); clauses > 0; clauses--) {
            int length = random.nextInt(100) == 0 ? 0 : random.nextInt(12) == 0 ? 1 : 2 + random.nextInt(3);
            cnf.add(random.ints(length, 0, 2 * variables).toArray());
        }
        return cnf.build();
    }

    public static Cnf threeCnf(int variables, int clauses, Random random) {
        Cnf.Builder cnf = Cnf.builder(BUDGET).declareVariables(variables);
        for (int i = 0; i < clauses; i++) {
            cnf.add(random.ints(0, variables)
                    .distinct()
                    .limit(3)
                    .map(v -> 2 * v + random.nextInt(2))
                    .toArray());
        }
        return cnf.build();
    }

    /** Adds random clauses for as long as the formula stays β-acyclic by the definition. */
    public static Cnf betaAcyclic(Random random) {
        int variables = 1 + random.nextInt(9);
        double negative = random.nextDouble() * random.nextInt(2);
        List<Integer> edges = new ArrayList<>();
        for (int tries = random.nextInt(40); tries > 0; tries--) {
            int edge = random.nextInt(1 << variables);
            edges.add(random.nextBoolean() ? edge : edge & random.nextInt());
            if (edges.get(edges.size() - 1) == 0 || !isBetaAcyclic(edges)) {
                edges.remove(edges.size() - 1);
            }
        }
        Cnf.Builder cnf = Cnf.builder(BUDGET);
        for (int edge : edges) {
            for (int copies = 1 + random.nextInt(2); copies > 0 && (edge & edge - 1) != 0; copies--) {
                cnf.add(IntStream.range(0, variables)
                        .filter(v -> (edge >> v & 1) != 0)
                        .map(v -> 2 * v + (random.nextDouble() < negative ? 1 : 0))
                        .toArray());
            }
        }
        return cnf.build();
    }

    /** Positive clauses over windows of a line, or of a ring if they may wrap. */
    public static Cnf windows(int variables, int count, int shortest, int spread, boolean wrap) {
        Cnf.Builder cnf = Cnf.builder(BUDGET);
        for (int start = 0; start < count; start++) {
            int end = start + shortest + (int) ((7L * start * start + 13L * start) % spread);
            cnf.add(IntStream.range(start, wrap ? end : Math.min(end, variables))
                    .map(v -> Cnf.positive(v % variables))
                    .toArray());
        }
        return cnf.build();
    }

    public static Cnf compact(Cnf cnf) {
        return Subformula.of(cnf, BUDGET).cnf();
    }

    public static List<Integer> edges(Cnf cnf) {
        return IntStream.range(0, cnf.clauseCount())
                .mapToObj(c -> Arrays.stream(cnf.clause(c))
                        .map(l -> 1 << Cnf.variable(l))
                        .sum())
                .toList();
    }

    public static boolean isNestPoint(List<Integer> edges, int alive, int variable) {
        List<Integer> own = edges.stream()
                .filter(e -> (e >> variable & 1) != 0)
                .map(e -> e & alive)
                .toList();
        return own.stream().allMatch(a -> own.stream().allMatch(b -> (a & ~b) == 0 || (b & ~a) == 0));
    }

    public static boolean isBetaAcyclic(List<Integer> edges) {
        int alive = edges.stream().reduce(0, (a, b) -> a | b);
        for (int variable = 0; alive >> variable != 0; variable++) {
            if ((alive >> variable & 1) != 0 && isNestPoint(edges, alive, variable)) {
                alive &= ~(1 << variable);
                variable = -1;
            }
        }
        return alive == 0;
    }

    public static BitSet table(int variables, Predicate<IntPredicate> function) {
        BitSet table = new BitSet();
        IntStream.range(0, 1 << variables)
                .filter(row -> function.test(v -> (row >> v & 1) != 0))
                .forEach(table::set);
        return table;
    }

    /** Checks the function and the class of a result, and of its negation if it has one. */
    public static void assertComputes(Compiled compiled, int variables, Predicate<IntPredicate> function) {
        Ddnnf circuit = Wrapping.ddnnf(compiled.nnf(), compiled.vtree());
        NnfChecker.check(circuit);
        assertThat(table(variables, circuit::evaluate)).isEqualTo(table(variables, function));
        if (compiled.negation() != Compiled.NO_NEGATION) {
            assertComputes(Compiled.of(compiled.negated(), compiled.vtree()), variables, function.negate());
        }
    }

    /** Checks that every disjunction is a decision, and returns how many there are. */
    public static int decisions(Nnf nnf) {
        int count = 0;
        for (int gate = nnf.firstGate(); gate < nnf.size(); gate++) {
            int first = nnf.start(gate);
            if (nnf.end(gate) > first + 1) {
                assertThat(nnf.end(gate)).isEqualTo(first + 2);
                assertThat(nnf.isLiteral(nnf.left(first)) && nnf.left(first) == (nnf.left(first + 1) ^ 1))
                        .isTrue();
                count++;
            }
        }
        return count;
    }

    public static double probability(Nnf nnf, IntToDoubleFunction probabilities) {
        double[] values = new double[nnf.size()];
        values[Nnf.TRUE] = 1;
        for (int node = Nnf.TRUE + 1; node < nnf.size(); node++) {
            if (nnf.isLiteral(node)) {
                double p = probabilities.applyAsDouble(Nnf.variable(node));
                values[node] = Nnf.isPositive(node) ? p : 1 - p;
            } else {
                for (int e = nnf.start(node); e < nnf.end(node); e++) {
                    values[node] += values[nnf.left(e)] * values[nnf.right(e)];
                }
            }
        }
        return values[nnf.root()];
    }
}
