package org.h2prob.lineage.internal.worlds;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.CircuitFiles;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.Sdd;
import org.h2prob.compiler.TreeDecomposition;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.cnf.GateClauses;
import org.h2prob.compiler.internal.format.DotFormat;
import org.h2prob.compiler.internal.format.WeightedDimacs;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.h2prob.compiler.internal.theory.structured.Vtrees;

/**
 * The text formats of a lineage and of its compiled form. All number the variables alike, as {@link OneHot} does.
 *
 * <p>But for the drawings and the smooth circuit, each ends with a comment for each variable: {@code c variable NUMBER WEIGHT_IF_TRUE
 * WEIGHT_IF_FALSE ROW}. At the end, they are out of the way of readers that expect the header on the first line.
 */
public enum Export {
    LINEAGE_DOT,
    CNF,
    TD,
    DOT,
    NNF,
    SMOOTH_NNF,
    VTREE,
    SDD;

    /**
     * Returns the format with this name, in any letter case.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static Export named(String name) {
        return Arrays.stream(values())
                .filter(format -> format.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("Unknown format '" + name + "'. The formats are "
                        + Arrays.stream(values()).map(Export::toString).collect(Collectors.joining(", "))));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /**
     * Writes a lineage.
     *
     * @param compiled is called only by the formats of the compiled form, so the others work at any width
     * @param rows gives the text of each row
     */
    public void write(
            OneHot encoding, Supplier<Ddnnf> compiled, IntFunction<String> rows, Appendable out, Budget budget)
            throws IOException {
        Circuit circuit = encoding.holds();
        Weights weights = encoding.rows().weights();
        IntFunction<String> names = names(encoding, rows, budget);
        switch (this) {
            case LINEAGE_DOT -> DotFormat.write(copy(encoding.lineage(), budget), names, out, budget);
            case CNF -> WeightedDimacs.write(circuit, weights, out, budget);
            case TD ->
                TreeDecomposition.of(new GateClauses(circuit, budget).wires(), budget)
                        .write(out);
            case DOT -> DotFormat.write(Wrapping.nnf(compiled.get()), names, out, budget);
            case NNF -> CircuitFiles.writeC2d(compiled.get(), out, budget);
            case SMOOTH_NNF -> CircuitFiles.writeC2d(compiled.get().smooth(budget), out, budget);
            case VTREE -> CircuitFiles.writeVtree(vtree(compiled.get(), budget), out, budget);
            case SDD -> {
                Ddnnf ddnnf = compiled.get();
                Sdd.of(ddnnf, vtree(ddnnf, budget), budget).write(out, budget);
            }
        }
        if (this == LINEAGE_DOT || this == DOT || this == SMOOTH_NNF) {
            return;
        }
        if ((this == VTREE || this == SDD) && circuit.variableCount() == 0) {
            out.append("c variable 1 0.0 1.0 no row: the SDD package needs a variable\n");
        }
        for (int variable = 0; variable < circuit.variableCount(); variable++) {
            out.append("c variable " + (variable + 1) + " " + weights.present()[variable] + " "
                    + weights.absent()[variable] + " " + names.apply(variable).replaceAll("\\R|\\p{Cntrl}", " ")
                    + "\n");
            budget.tick(variable);
        }
    }

    /** Returns a circuit without the nodes that its output does not read, over the same variables. */
    private static Circuit copy(Circuit circuit, Budget budget) {

        Circuit.Builder builder = Circuit.builder(budget);
        builder.declareVariables(circuit.variableCount());
        return builder.build(new CircuitCopy(circuit, builder, builder::variable, budget).inOrder(circuit.output())[0]);
    }

    private static IntFunction<String> names(OneHot encoding, IntFunction<String> rows, Budget budget) {
        int[] members = budget.ints(encoding.lineage().variableCount());
        for (int row = encoding.rows().count() - 1; row >= 0; row--) {
            if (encoding.rows().nones()[row] != RowWeights.ALONE) {
                members[encoding.rows().nones()[row]] = row;
            }
        }
        return variable -> variable < encoding.rows().count()
                ? rows.apply(variable)
                : "none of the block of " + rows.apply(members[variable]);
    }

    /** Returns a circuit's vtree, with all variables, as the SDD package needs. */
    private static Vtree vtree(Ddnnf circuit, Budget budget) {
        Vtree own = circuit.vtree()
                .orElseThrow(() -> new LimitExceededException("The data is too wide for a structured circuit, so there"
                        + " is no vtree. The formats nnf and cnf need none"));
        return Vtrees.covering(own, circuit.variableCount(), budget);
    }
}
