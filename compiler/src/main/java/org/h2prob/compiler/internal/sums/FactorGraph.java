package org.h2prob.compiler.internal.sums;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.h2prob.compiler.Circuit;

/**
 * The factors whose product is the distribution of some terms. Its variables are the nodes of a {@link TermCone} that
 * the terms read, and more that cut each long gate and each block into a chain of small steps.
 */
final class FactorGraph {

    /** A term with more atoms gets a chain of gates, since its factor doubles with each. */
    private static final int MAX_TERM_ATOMS = 4;

    final List<Factor> factors = new ArrayList<>();
    int variableCount;

    private final TermCone cone;
    private final Int2IntMap variables = new Int2IntOpenHashMap();
    private final IntArrayList undefined = new IntArrayList();

    /** Takes the local literals of each term. */
    FactorGraph(TermCone cone, int[] terms, int[][] atoms, SumCircuit result) {
        this.cone = cone;
        for (int i = 0; i < terms.length; i++) {
            result.addLeaf(terms[i], 1, 0);
            addTerm(Arrays.stream(atoms[i]).map(this::literal).toArray(), result.endProduct());
        }
        Map<Integer, IntArrayList> blocks = new LinkedHashMap<>();
        while (!undefined.isEmpty()) {
            int node = undefined.popInt();
            if (cone.isFolded(node)) {
                double[] weights = {cone.probability(2 * node + 1), cone.probability(2 * node)};
                factors.add(Factor.of(weights, variables.get(node)));
            } else if (cone.isGate(node)) {
                int flip = cone.isAnd(node) ? 0 : 1;
                int[] inputs = new int[cone.inputCount(node)];
                Arrays.setAll(inputs, i -> literal(cone.input(node, i) ^ flip));
                addConjunction(2 * variables.get(node) + flip, inputs);
            } else {
                blocks.computeIfAbsent(cone.block(node), block -> new IntArrayList())
                        .add(node);
            }
        }
        blocks.values().forEach(rows -> addBlock(rows.intStream().sorted().toArray()));
    }

    /** Returns the literal of this graph for a local one. */
    private int literal(int local) {
        int node = Circuit.node(local);
        if (!variables.containsKey(node)) {
            variables.put(node, variableCount++);
            undefined.add(node);
        }
        return 2 * variables.get(node) + (local & 1);
    }

    private void addTerm(int[] literals, int node) {
        if (literals.length > MAX_TERM_ATOMS) {
            int all = 2 * variableCount++;
            addConjunction(all, literals);
            addTerm(new int[] {all}, node);
            return;
        }
        double[] weights = new double[1 << literals.length];
        Arrays.fill(weights, 1);
        Factor factor =
                Factor.of(weights, Arrays.stream(literals).map(Circuit::node).toArray());
        int allTrue = 0;
        for (int i = 0; i < literals.length; i++) {
            allTrue |= (~literals[i] & 1) << i;
        }
        factor.nodes()[allTrue] = node;
        factors.add(factor);
    }

    /** Says that a literal is the conjunction of two or more others. */
    private void addConjunction(int output, int[] inputs) {
        int soFar = inputs[0];
        for (int i = 1; i < inputs.length; i++) {
            int next = i == inputs.length - 1 ? output : 2 * variableCount++;
            double[] weights = new double[8];
            for (int a = 0; a < 2; a++) {
                for (int b = 0; b < 2; b++) {
                    weights[(a ^ (soFar & 1)) | (b ^ (inputs[i] & 1)) << 1 | ((a & b) ^ (next & 1)) << 2] = 1;
                }
            }
            factors.add(Factor.of(weights, Circuit.node(soFar), Circuit.node(inputs[i]), Circuit.node(next)));
            soFar = next;
        }
    }

    /** Each step has a variable for "one of the rows so far is present". A row's weight is its own probability. */
    private void addBlock(int[] rows) {
        int taken = variables.get(rows[0]);
        factors.add(Factor.of(new double[] {1, cone.probability(2 * rows[0])}, taken));
        for (int i = 1; i < rows.length; i++) {
            double[] weights = new double[8];
            weights[0b000] = 1;
            weights[0b101] = 1;
            weights[0b110] = cone.probability(2 * rows[i]);
            factors.add(Factor.of(weights, taken, variables.get(rows[i]), variableCount));
            taken = variableCount++;
        }
        factors.add(Factor.of(new double[] {cone.noneOf(rows), 1}, taken));
    }
}
