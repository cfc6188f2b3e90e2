package org.h2prob.compiler.internal.questions;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.nnf.Wrapping;

/** A random function with its truth table, random probabilities, and a d-DNNF for it that is seldom smooth. */
final class RandomDdnnf {
    final int variables;
    final double[] probabilities;
    final Ddnnf circuit;

    private final Random random;
    private final NnfBuilder builder;
    private final Vtree vtree;
    private final Map<Integer, List<Integer>> partitions = new HashMap<>();

    RandomDdnnf(long seed, Budget budget) {
        random = new Random(seed);
        variables = random.nextInt(9);
        double[] common = {0, 1, 0.5, 0.5};
        probabilities = IntStream.range(0, variables)
                .mapToDouble(i -> random.nextInt(3) == 0 ? common[random.nextInt(4)] : random.nextDouble())
                .toArray();
        builder = new NnfBuilder(variables, budget);
        Vtree.Builder tree = Vtree.builder(budget);
        List<Integer> roots = new ArrayList<>();
        for (int variable = 0; variable < variables; variable++) {
            if (random.nextInt(8) > 0) {
                roots.add(tree.leaf(variable));
            }
        }
        while (roots.size() > 1) {
            Collections.shuffle(roots, random);
            roots.add(tree.join(roots.remove(0), roots.remove(0)));
        }
        vtree = tree.build();
        List<Integer> classes = roots.isEmpty() ? List.of(Nnf.TRUE, Nnf.FALSE) : partition(vtree.root());
        circuit = Wrapping.ddnnf(builder.build(pick(classes)), random.nextBoolean() ? vtree : null);
    }

    /** Returns nodes of which every assignment satisfies exactly one. */
    private List<Integer> partition(int node) {
        if (vtree.isLeaf(node)) {
            int literal = Nnf.literal(vtree.variable(node), true);
            return List.of(literal, literal ^ 1);
        }
        if (!partitions.containsKey(node)) {
            List<List<int[]>> classes = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
            for (int left : partition(vtree.left(node))) {
                for (int right : random.nextInt(4) == 0 ? List.of(Nnf.TRUE) : partition(vtree.right(node))) {
                    pick(classes).add(random.nextBoolean() ? new int[] {left, right} : new int[] {right, left});
                }
            }
            List<Integer> gates = new ArrayList<>();
            for (List<int[]> elements : classes) {
                elements.forEach(element -> builder.element(element[0], element[1]));
                gates.add(builder.gate());
            }
            partitions.put(node, gates);
        }
        return partitions.get(node);
    }

    private <T> T pick(List<T> list) {
        return list.get(random.nextInt(list.size()));
    }

    boolean holds(int mask) {
        return circuit.evaluate(variable -> (mask >> variable & 1) != 0);
    }

    IntStream models() {
        return IntStream.range(0, 1 << variables).filter(this::holds);
    }

    double weight(int mask) {
        return weight(mask, probabilities);
    }

    static double weight(int mask, double[] p) {
        return IntStream.range(0, p.length)
                .mapToDouble(i -> (mask >> i & 1) != 0 ? p[i] : 1 - p[i])
                .reduce(1, (a, b) -> a * b);
    }

    double probabilityWith(int variable, double probability) {
        double[] changed = probabilities.clone();
        changed[variable] = probability;
        return models().mapToDouble(mask -> weight(mask, changed)).sum();
    }

    static int mask(int[] set) {
        return Arrays.stream(set).map(variable -> 1 << variable).sum();
    }
}
