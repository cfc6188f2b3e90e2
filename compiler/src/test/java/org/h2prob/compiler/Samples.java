package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.nnf.NnfChecker;

/** Random circuits, vtrees and formulas on a few variables, and their truth tables. */
final class Samples {
    static final Budget BUDGET = Budget.of(1L << 40, 1, () -> {});

    final Random random;
    final int variables;

    Samples(long seed) {
        random = new Random(seed);
        variables = random.nextInt(12) == 0 ? 1 + random.nextInt(2) : 3 + random.nextInt(5);
    }

    /** Returns the assignments, as bit masks, that satisfy a function. */
    BitSet table(Predicate<IntPredicate> function) {
        BitSet table = new BitSet();
        for (int world = 0; world < 1 << variables; world++) {
            int mask = world;
            table.set(world, function.test(variable -> (mask >> variable & 1) != 0));
        }
        return table;
    }

    /** Returns how many different functions of the other variables the assignments to some variables leave. */
    int cofactors(BitSet table, int assigned) {
        Map<Integer, BitSet> cofactors = new HashMap<>();
        for (int world = 0; world < 1 << variables; world++) {
            cofactors.computeIfAbsent(world & assigned, key -> new BitSet()).set(world & ~assigned, table.get(world));
        }
        return Set.copyOf(cofactors.values()).size();
    }

    /** Returns the variables below a node, as a bit mask. */
    static int below(Vtree vtree, int node) {
        return vtree.isLeaf(node)
                ? 1 << vtree.variable(node)
                : below(vtree, vtree.left(node)) | below(vtree, vtree.right(node));
    }

    static int[] range(int count) {
        return IntStream.range(0, count).toArray();
    }

    int[] order() {
        return IntArrays.shuffle(range(variables), random);
    }

    int[] someVariables() {
        return IntStream.range(0, variables).filter(v -> random.nextInt(3) == 0).toArray();
    }

    Vtree vtree() {
        Vtree.Builder vtree = Vtree.builder(BUDGET);
        IntArrayList roots = new IntArrayList();
        Arrays.stream(order()).forEach(variable -> roots.add(vtree.leaf(variable)));
        while (roots.size() > 1) {
            int left = roots.removeInt(random.nextInt(roots.size()));
            roots.add(vtree.join(left, roots.removeInt(random.nextInt(roots.size()))));
        }
        return vtree.build();
    }

    Circuit circuit() {
        Circuit.Builder circuit = Circuit.builder(BUDGET);
        IntArrayList literals = new IntArrayList();
        IntStream.range(0, variables).forEach(variable -> literals.add(circuit.variable(variable)));
        for (int gate = 2 * variables + random.nextInt(6); gate > 0; gate--) {
            int[] inputs = random.ints(2 + random.nextInt(2), 0, 2 * literals.size())
                    .map(i -> literals.getInt(i / 2) ^ (i & 1))
                    .toArray();
            literals.add(circuit.and(inputs));
        }
        int size = literals.size();
        int a = literals.getInt(size - 1);
        int b = circuit.or(literals.getInt(size - 2), literals.getInt(size - 3));
        return circuit.build(circuit.or(circuit.and(a, b ^ 1), circuit.and(a ^ 1, b)));
    }

    /** Returns a structured DNNF that is seldom deterministic or smooth, with nested and constant disjunctions. */
    Dnnf dnnf(Vtree vtree) {
        NnfBuilder out = new NnfBuilder(variables, BUDGET);
        return new Dnnf(out.build(gates(vtree, vtree.root(), out).topInt()), vtree);
    }

    private IntArrayList gates(Vtree vtree, int node, NnfBuilder out) {
        boolean isLeaf = vtree.isLeaf(node);
        IntArrayList lefts = isLeaf ? literals(vtree.variable(node)) : gates(vtree, vtree.left(node), out);
        IntArrayList rights = isLeaf ? IntArrayList.of(Nnf.TRUE) : gates(vtree, vtree.right(node), out);
        IntArrayList gates = new IntArrayList(isLeaf ? lefts : List.of(pick(lefts), pick(rights)));
        for (int gate = isLeaf ? 1 : 4; gate > 0; gate--) {
            for (int element = random.nextInt(2); element >= 0; element--) {
                switch (random.nextInt(24)) {
                    case 0 -> out.element(Nnf.TRUE, Nnf.TRUE);
                    case 1, 2 -> out.element(pick(gates), Nnf.TRUE);
                    case 3, 4, 5 -> out.element(pick(rights), pick(lefts));
                    default -> out.element(pick(lefts), pick(rights));
                }
            }
            gates.add(out.gate());
        }
        return gates;
    }

    private static IntArrayList literals(int variable) {
        return IntArrayList.of(Nnf.literal(variable, true), Nnf.literal(variable, false));
    }

    /** Returns any NNF, with no regard for decomposability. */
    Nnf nnf() {
        NnfBuilder out = new NnfBuilder(variables, BUDGET);
        IntArrayList nodes = new IntArrayList();
        IntStream.range(0, variables).forEach(variable -> nodes.addAll(literals(variable)));
        IntArrayList gates = IntArrayList.of(pick(nodes));
        for (int gate = 1 + random.nextInt(4); gate > 0; gate--) {
            for (int element = random.nextInt(2); element >= 0; element--) {
                out.element(
                        pick(nodes), random.nextInt(5) == 0 ? Nnf.TRUE : pick(random.nextBoolean() ? nodes : gates));
            }
            gates.add(out.gate());
            nodes.add(gates.topInt());
        }
        return out.build(gates.topInt());
    }

    Cnf cnf(boolean monotone) {
        Cnf.Builder cnf = Cnf.builder(BUDGET).declareVariables(variables);
        for (int clause = random.nextInt(variables + 3); clause > 0; clause--) {
            int length = random.nextInt(12) == 0 ? 1 : 2 + random.nextInt(monotone ? 2 : 3);
            cnf.add(random.ints(length, 0, 2 * variables)
                    .map(literal -> monotone ? literal & ~1 : literal)
                    .toArray());
        }
        return cnf.build();
    }

    int pick(IntArrayList values) {
        return values.getInt(random.nextInt(values.size()));
    }

    /** Checks a circuit's class with the checker, and its function against a truth table. */
    void verify(Dnnf circuit, BitSet table) {
        NnfChecker.check(circuit);
        assertThat(table(circuit::evaluate)).isEqualTo(table);
    }

    /** Returns the clauses x0 ∨ x1, x1 ∨ x2 and so on. */
    static Cnf chain(int variables) {
        Cnf.Builder cnf = Cnf.builder(BUDGET);
        IntStream.range(1, variables).forEach(i -> cnf.add(Cnf.positive(i - 1), Cnf.positive(i)));
        return cnf.build();
    }

    /** Returns the clauses x_i ∨ y_i, where y_i is variable n + i: the dual of set intersection. */
    static Cnf matching(int n) {
        Cnf.Builder cnf = Cnf.builder(BUDGET);
        IntStream.range(0, n).forEach(i -> cnf.add(Cnf.positive(i), Cnf.positive(n + i)));
        return cnf.build();
    }

    /** Returns the DNF whose terms are the clauses of a monotone CNF. */
    static Circuit dnf(Cnf terms) {
        Circuit.Builder dnf = Circuit.builder(BUDGET);
        dnf.declareVariables(terms.variableCount());
        return dnf.build(dnf.or(IntStream.range(0, terms.clauseCount())
                .map(term -> dnf.and(Arrays.stream(terms.clause(term))
                        .map(literal -> dnf.variable(Cnf.variable(literal)))
                        .toArray()))
                .toArray()));
    }
}
