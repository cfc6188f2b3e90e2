package org.h2prob.compiler;

import java.io.IOException;
import java.nio.file.Path;
import org.h2prob.compiler.internal.format.C2dFormat;
import org.h2prob.compiler.internal.format.D4Format;
import org.h2prob.compiler.internal.format.NnfFile;
import org.h2prob.compiler.internal.format.TokenReader;
import org.h2prob.compiler.internal.format.VtreeFormat;

/**
 * Reads and writes compiled circuits and vtrees in the formats of c2d, d4 and the SDD package. Variable 1 of a file is
 * variable 0 here. {@link Sdd#write} writes an SDD.
 *
 * <p>The readers of circuits take all three formats, compressed with gzip or not. They throw {@link FormatException} for
 * a malformed file, and believe nothing about a circuit's class that they have not checked. A file of d4 or the SDD
 * package does not say how many variables there are, and has them up to the largest that it names.
 */
public final class CircuitFiles {
    private CircuitFiles() {}

    /** Reads a circuit that is in any class or none. */
    public static Circuit readCircuit(Path file, Budget budget) throws IOException {
        try (Budget scratch = budget.scope()) {
            return read(file, 0, scratch).circuit(budget);
        }
    }

    /** Reads a circuit, and checks that it is decomposable. It gets a vtree if one is plain to see. */
    public static Dnnf readDnnf(Path file, Budget budget) throws IOException {
        return read(file, 0, budget).dnnf(budget);
    }

    /** Reads a circuit, and proves it decomposable and deterministic as {@link CircuitClass#classify} does. */
    public static Ddnnf readDdnnf(Path file, Budget budget) throws IOException {
        return readDdnnf(file, 0, budget);
    }

    /** As {@link #readDdnnf(Path, Budget)}, over at least this many variables. */
    public static Ddnnf readDdnnf(Path file, int variableCount, Budget budget) throws IOException {
        return read(file, variableCount, budget).ddnnf(budget);
    }

    /** Reads a vtree of the SDD package. */
    public static Vtree readVtree(Path file, Budget budget) throws IOException {
        try (TokenReader in = TokenReader.open(file, budget)) {
            return VtreeFormat.read(in, budget);
        }
    }

    /** Writes a circuit as c2d's {@code nnf}. */
    public static void writeC2d(Dnnf circuit, Appendable out, Budget budget) throws IOException {
        C2dFormat.write(circuit.nnf, out, budget);
    }

    /** Writes a circuit as d4's {@code nnf}. */
    public static void writeD4(Dnnf circuit, Appendable out, Budget budget) throws IOException {
        D4Format.write(circuit.nnf, out, budget);
    }

    /** Writes a vtree for the SDD package, which takes only one that has every variable up to its largest. */
    public static void writeVtree(Vtree vtree, Appendable out, Budget budget) throws IOException {
        VtreeFormat.write(vtree, out, budget);
    }

    private static NnfFile read(Path file, int minVariables, Budget budget) throws IOException {
        try (TokenReader in = TokenReader.open(file, budget)) {
            return NnfFile.read(in, minVariables, budget);
        }
    }
}
