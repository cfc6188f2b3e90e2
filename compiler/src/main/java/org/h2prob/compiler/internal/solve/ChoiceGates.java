package org.h2prob.compiler.internal.solve;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/**
 * Makes a smooth d-DNNF of an unambiguous lineage, whose models are its worlds in {@link OneHot} form.
 *
 * <p>A row becomes "this row and no other outcome of its block". Where one input of an OR does not read a block that
 * another does, it is joined with "any one outcome" of that block.
 */
final class ChoiceGates {
    private final RowWeights rows;
    private final NnfBuilder out;
    private final Allowance allowance;

    /** For each row: the number of its block, and the gate that says that it is the outcome. */
    private final int[] blocks;

    private final int[] chosen;

    /** For each block, the gate that says that it has one outcome. */
    private final IntVector anyOutcome;

    /** The same for some sets of blocks. */
    private final Map<BitSet, Integer> fillings = new HashMap<>();

    private ChoiceGates(RowWeights rows, Allowance allowance) {
        Budget budget = allowance.budget();
        this.rows = rows;
        this.allowance = allowance;
        out = new NnfBuilder(rows.weights().present().length, budget);
        blocks = budget.ints(rows.count());
        chosen = budget.ints(rows.count());
        anyOutcome = new IntVector(budget);
    }

    static Compiled of(OneHot lineage, Allowance allowance) {
        ChoiceGates gates = new ChoiceGates(lineage.rows(), allowance);
        gates.makeBlocks();
        return new Compiled(gates.out.build(gates.copy(lineage.lineage())), Compiled.NO_NEGATION, null, true);
    }

    private void makeBlocks() {
        Map<Integer, IntArrayList> members = new LinkedHashMap<>();
        for (int row = 0; row < rows.count(); row++) {
            if (rows.nones()[row] == RowWeights.ALONE) {
                blocks[row] = anyOutcome.size();
                chosen[row] = Nnf.literal(row, true);
                anyOutcome.add(out.or(chosen[row], chosen[row] ^ 1));
            } else {
                members.computeIfAbsent(rows.nones()[row], none -> new IntArrayList())
                        .add(row);
            }
        }
        members.forEach((none, block) -> {
            int[] noneAfter = new int[block.size() + 1];
            noneAfter[block.size()] = Nnf.literal(none, false);
            for (int i = block.size() - 1; i > 0; i--) {
                noneAfter[i] = out.and(Nnf.literal(block.getInt(i), false), noneAfter[i + 1]);
            }
            int noneBefore = Nnf.TRUE;
            for (int i = 0; i < block.size(); i++) {
                int row = block.getInt(i);
                blocks[row] = anyOutcome.size();
                chosen[row] = out.and(out.and(noneBefore, Nnf.literal(row, true)), noneAfter[i + 1]);
                noneBefore = out.and(noneBefore, Nnf.literal(row, false));
            }
            block.forEach(row -> out.element(chosen[row], Nnf.TRUE));
            out.element(noneBefore, Nnf.literal(none, true));
            anyOutcome.add(out.gate());
        });
    }

    private int copy(Circuit circuit) {
        Budget budget = allowance.budget();
        int output = Circuit.node(circuit.output());
        int[] gates = budget.ints(output + 1L);
        budget.reserve((output + 1L) * bytesOfSet());
        BitSet[] scopes = new BitSet[output + 1];
        for (int node = 1; node <= output; node++) {
            scopes[node] = new BitSet();
            int[] inputs = new int[circuit.inputCount(node)];
            for (int i = 0; i < inputs.length; i++) {
                inputs[i] = Circuit.node(circuit.input(node, i));
                scopes[node].or(scopes[inputs[i]]);
            }
            allowance.spend(inputs.length * bytesOfSet());
            if (!circuit.isGate(node)) {
                scopes[node].set(blocks[circuit.variable(node)]);
                gates[node] = chosen[circuit.variable(node)];
            } else if (circuit.kind(node) == Circuit.Kind.AND) {
                gates[node] = Arrays.stream(inputs).map(input -> gates[input]).reduce(Nnf.TRUE, out::and);
            } else {
                BitSet scope = scopes[node];
                int[] missing = Arrays.stream(inputs)
                        .map(input -> fill(scope, scopes[input]))
                        .toArray();
                IntStream.range(0, inputs.length).forEach(i -> out.element(gates[inputs[i]], missing[i]));
                gates[node] = out.gate();
            }
        }
        return gates[output];
    }

    private long bytesOfSet() {
        return 48L + anyOutcome.size() / Byte.SIZE;
    }

    /** Returns the gate that gives one outcome to each block that is wanted and not read. */
    private int fill(BitSet wanted, BitSet read) {
        BitSet missing = (BitSet) wanted.clone();
        missing.andNot(read);
        return fillings.computeIfAbsent(missing, key -> {
            allowance.budget().reserve(2 * bytesOfSet());
            allowance.spend(Tuning.WORK_PER_CONJUNCTION * missing.cardinality());
            return missing.stream().map(anyOutcome::get).reduce(Nnf.TRUE, out::and);
        });
    }
}
