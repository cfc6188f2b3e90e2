package org.h2prob.compiler.internal.circuit;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/**
 * Rewrites a lineage over independent variables, so that each output keeps its probability.
 *
 * <p>The rows of a block form a chain: row i is present if its variable is the first of the chain that is true. That
 * variable has probability p(i) / s(i), where s(i) is the sum of p(i), the later rows and the rest of the block, and its
 * complement is s(i + 1) / s(i). Nothing is subtracted, so what is impossible gets exactly 0. The chain follows the order
 * in which the circuit reads the rows, so it adds one live gate to a sweep.
 *
 * <pre>{@code
 * row a, 0.5   x              P(x) = 0.5 / 1
 * row b, 0.3   ¬x ∧ y         P(y) = 0.3 / 0.5
 * row c, 0.1   ¬x ∧ ¬y ∧ z    P(z) = 0.1 / 0.2
 * }</pre>
 */
public final class BlockEncoding {
    private final Circuit circuit;
    private final Distribution distribution;
    private final Budget scratch;
    private final byte[] read;
    private final double[] present;
    private final double[] absent;

    /** The blocks that have a chain. */
    private final BitSet chained;

    private BlockEncoding(
            Circuit circuit, int[] outputs, Distribution distribution, BitSet chained, Budget budget, Budget scratch) {
        this.chained = chained;
        this.circuit = circuit;
        this.distribution = distribution;
        this.scratch = scratch;
        this.read = cones(circuit, outputs, scratch);
        this.present = budget.doubles(distribution.factCount());
        this.absent = budget.doubles(distribution.factCount());
    }

    /** Returns the outputs over independent variables. Their joint distribution may differ from that of the originals. */
    public static WeightedCircuit encode(Lineage lineage, Budget budget) {
        Circuit circuit = lineage.circuit();
        int[] outputs = lineage.outputs();
        Distribution distribution = lineage.distribution();
        int[] blocks = distribution.blocks();
        if (blocks == null) {
            double[] absent = budget.doubles(distribution.factCount());
            Arrays.setAll(absent, fact -> 1 - distribution.probabilities()[fact]);
            return new WeightedCircuit(
                    circuit, outputs, new Weights(distribution.probabilities(), absent), lineage.placement(), null);
        }
        try (Budget scratch = budget.scope()) {
            BitSet chained = Conflicts.find(circuit, outputs, blocks, distribution.rests().length, scratch);
            BlockEncoding encoding = new BlockEncoding(circuit, outputs, distribution, chained, budget, scratch);
            for (int fact = 0; fact < distribution.factCount(); fact++) {
                encoding.weigh(fact, 1 - distribution.probabilities()[fact], 1);
            }
            encoding.weighAlone(blocks);
            if (chained.isEmpty()) {
                return new WeightedCircuit(
                        circuit, outputs, new Weights(encoding.present, encoding.absent), lineage.placement(), null);
            }
            encoding.weighChains(blocks);
            return encoding.rewrite(lineage, budget);
        }
    }

    private static byte[] cones(Circuit circuit, int[] outputs, Budget scratch) {
        byte[] read = scratch.bytes(circuit.size());
        CircuitCopy.forEachBelow(circuit, outputs, scratch, node -> read[node] = 1);
        return read;
    }

    private void weigh(int fact, double others, double total) {
        present[fact] = total == 0 ? 0 : distribution.probabilities()[fact] / total;
        absent[fact] = total == 0 ? 1 : others / total;
    }

    /** Weighs each row against the rest of its block. Only for the likeliest could a subtraction lose digits. */
    private void weighAlone(int[] blocks) {
        double[] probabilities = distribution.probabilities();
        double[] largest = scratch.doubles(distribution.rests().length);
        double[] others = rests();
        for (int fact = 0; fact < distribution.factCount(); fact++) {
            int block = blocks[fact];
            if (block != Distribution.NO_BLOCK) {
                others[block] += Math.min(largest[block], probabilities[fact]);
                largest[block] = Math.max(largest[block], probabilities[fact]);
            }
        }
        for (int fact = 0; fact < distribution.factCount(); fact++) {
            int block = blocks[fact];
            if (block != Distribution.NO_BLOCK) {
                weigh(fact, others[block] + (largest[block] - probabilities[fact]), others[block] + largest[block]);
            }
        }
    }

    private void weighChains(int[] blocks) {
        byte[] inCircuit = scratch.bytes(distribution.factCount());
        for (int node = 1; node < circuit.size(); node++) {
            if (read[node] != 0 && !circuit.isGate(node)) {
                inCircuit[circuit.variable(node)] = 1;
            }
        }
        double[] later = rests();
        for (int fact = 0; fact < distribution.factCount(); fact++) {
            if (inCircuit[fact] == 0 && blocks[fact] != Distribution.NO_BLOCK) {
                later[blocks[fact]] += distribution.probabilities()[fact];
            }
        }
        for (int node = circuit.size() - 1; node > 0; node--) {
            if (read[node] != 0 && !circuit.isGate(node) && chainOf(circuit.variable(node)) != Distribution.NO_BLOCK) {
                int fact = circuit.variable(node);
                double after = later[blocks[fact]];
                later[blocks[fact]] += distribution.probabilities()[fact];
                weigh(fact, after, later[blocks[fact]]);
            }
        }
    }

    private double[] rests() {
        double[] rests = scratch.doubles(distribution.rests().length);
        System.arraycopy(distribution.rests(), 0, rests, 0, rests.length);
        return rests;
    }

    private int chainOf(int fact) {
        int[] blocks = distribution.blocks();
        return blocks != null && blocks[fact] != Distribution.NO_BLOCK && chained.get(blocks[fact])
                ? blocks[fact]
                : Distribution.NO_BLOCK;
    }

    private WeightedCircuit rewrite(Lineage lineage, Budget budget) {
        Circuit.Builder builder = Circuit.builder(budget);
        builder.declareVariables(distribution.factCount());
        // For each block, the literal that says that an earlier variable of its chain is true.
        int[] taken = scratch.ints(distribution.rests().length);
        CircuitCopy copy = new CircuitCopy(circuit, builder, fact -> encodeFact(fact, taken, builder), scratch);
        int[] outputs = copy.inOrder(lineage.outputs());
        return new WeightedCircuit(
                builder.build(Circuit.FALSE),
                outputs,
                new Weights(present, absent),
                copy.carry(lineage.placement(), budget),
                null,
                SourceLineage.of(lineage, budget));
    }

    private int encodeFact(int fact, int[] taken, Circuit.Builder builder) {

        int choice = builder.variable(fact);
        int block = chainOf(fact);
        if (block == Distribution.NO_BLOCK) {
            return choice;
        }
        int literal = builder.and(choice, Circuit.not(taken[block]));
        taken[block] = builder.or(taken[block], choice);
        return literal;
    }
}
