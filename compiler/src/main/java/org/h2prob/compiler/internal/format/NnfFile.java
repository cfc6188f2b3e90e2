package org.h2prob.compiler.internal.format;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.CircuitClass;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.Dnnf;
import org.h2prob.compiler.FormatException;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.nnf.NnfCircuits;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.h2prob.compiler.internal.theory.classes.Classifier;

/**
 * A circuit as a file has it. Its format says that it is a d-DNNF, but nothing is believed until it is checked.
 *
 * @param lines for each gate, the line that it came from
 */
public record NnfFile(String name, Nnf nnf, IntVector lines, long lastLine) {
    /**
     * Reads c2d's or d4's {@code nnf}, or an {@code sdd}, whichever the first line is. The reader may be new, or at the
     * start of that line.
     *
     * @param minVariables the least number of variables. d4 and the SDD package do not write how many there are.
     */
    public static NnfFile read(TokenReader in, int minVariables, Budget budget) throws IOException {
        int declared = Math.max(minVariables, SddFormat.skipComments(in));
        return switch (in.peek().toLowerCase(Locale.ROOT)) {
            case "nnf" -> C2dFormat.read(in, minVariables, budget);
            case "sdd" -> SddFormat.read(in, declared, budget);
            case "o", "a", "t", "f" -> D4Format.read(in, declared, budget);
            default -> throw in.expected("a compiled circuit: the header 'nnf' or 'sdd', or a node of d4");
        };
    }

    /** Returns the function of the file, whatever class its gates are in. */
    public Circuit circuit(Budget budget) {
        return NnfCircuits.toCircuit(nnf, budget);
    }

    /** Returns the circuit as a d-DNNF if it can be proved to be one. If not, its {@link #circuit} can be compiled. */
    public Optional<Ddnnf> provenDdnnf(Budget budget) {
        try (Budget scratch = budget.scope()) {
            Classifier classifier = new Classifier(nnf, null, scratch);
            return classifier.isDecomposable() && classifier.determinism() == CircuitClass.Membership.YES
                    ? Optional.of(Wrapping.ddnnf(nnf, classifier.knownVtree()))
                    : Optional.empty();
        }
    }

    /** Returns the circuit as a DNNF, or fails at a line that shows that it is none. */
    public Dnnf dnnf(Budget budget) throws FormatException {
        try (Budget scratch = budget.scope()) {
            return Wrapping.dnnf(nnf, decomposable(scratch).knownVtree());
        }
    }

    /** Returns the circuit as a d-DNNF, or fails if it is none or cannot be proved to be one. */
    public Ddnnf ddnnf(Budget budget) throws FormatException {
        try (Budget scratch = budget.scope()) {
            Classifier classifier = decomposable(scratch);
            CircuitClass.Membership determinism = classifier.determinism();
            if (determinism != CircuitClass.Membership.YES) {
                String cause = determinism == CircuitClass.Membership.NO ? "is not" : "cannot be proved";
                throw new FormatException(
                        name,
                        lastLine,
                        "the circuit " + cause + " deterministic; to count its models, read it as a plain circuit and"
                                + " compile that");
            }
            return Wrapping.ddnnf(nnf, classifier.knownVtree());
        }
    }

    private Classifier decomposable(Budget budget) throws FormatException {
        Classifier classifier = new Classifier(nnf, null, budget);
        Classifier.SharedVariable shared = classifier.sharedVariable();
        if (shared != null) {
            throw new FormatException(
                    name,
                    lines.get(shared.gate() - nnf.firstGate()),
                    "the circuit is not decomposable: two conjuncts read variable " + (shared.variable() + 1));
        }
        return classifier;
    }

    /** Makes the gates of a file, and notes the line of each. */
    static final class Gates {
        private final NnfBuilder out;
        private final int firstGate;
        private final IntVector lines;

        Gates(int variableCount, Budget budget) {
            out = new NnfBuilder(variableCount, budget);
            firstGate = Nnf.literal(variableCount, true);
            lines = new IntVector(budget);
        }

        void element(int left, int right) {
            out.element(left, right);
        }

        int gate(long line) {
            int node = out.gate();
            if (node == firstGate + lines.size()) {
                lines.add((int) Math.min(line, Integer.MAX_VALUE));
            }
            return node;
        }

        /** Returns the conjunction of some nodes as nested ones: literals outermost, and otherwise in their order. */
        int and(IntVector nodes, long line) {
            return and(nodes, false, and(nodes, true, Nnf.TRUE, line), line);
        }

        private int and(IntVector nodes, boolean gates, int rest, long line) {
            int result = rest;
            for (int i = nodes.size() - 1; i >= 0; i--) {
                if ((nodes.get(i) >= firstGate) == gates) {
                    element(nodes.get(i), result);
                    result = gate(line);
                }
            }
            return result;
        }

        int or(IntVector nodes, long line) {
            for (int i = 0; i < nodes.size(); i++) {
                element(nodes.get(i), Nnf.TRUE);
            }
            return gate(line);
        }

        NnfFile build(int root, TokenReader in) {
            return new NnfFile(in.name(), out.build(root), lines, in.line());
        }
    }
}
