package org.h2prob.compiler;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.h2prob.compiler.internal.format.DimacsReader;
import org.h2prob.compiler.internal.format.TokenReader;
import org.jspecify.annotations.Nullable;

/**
 * A formula as a DIMACS file gives it, with weights and a projection if it has them. Immutable.
 *
 * <p>Variable v of the file is variable v - 1 here. Clauses may span lines or share them, and a line that starts with
 * {@code %} ends the file. Weights are read in four forms:
 *
 * <ul>
 *   <li>{@code c p weight LITERAL W 0}, the Model Counting Competition's. A variable with no weight has 1 and 1, and
 *       one with a single weight has 1 - W for its other literal, or 1 if W is no probability.
 *   <li>{@code w LITERAL W} under {@code p wcnf}, that of the competition of 2020. A missing weight is 1.
 *   <li>{@code w VARIABLE W}, Cachet's: W and 1 - W, or 1 and 1 if W is -1. A variable with no weight has 0.5 and 0.5.
 *   <li>{@code c weights W1 W-1 W2 W-2 ...}, miniC2D's.
 * </ul>
 */
public final class Dimacs {
    private final Cnf cnf;
    private final @Nullable IntFunction<BigDecimal> weights;
    private final int @Nullable [] shown;
    private final List<String> warnings;

    private Dimacs(Cnf cnf, @Nullable IntFunction<BigDecimal> weights, int @Nullable [] shown, List<String> warnings) {
        this.warnings = warnings;
        this.cnf = cnf;
        this.weights = weights;
        this.shown = shown;
    }

    /** Returns a formula without weights. */
    public static Dimacs of(Cnf cnf) {
        return new Dimacs(cnf, null, null, List.of());
    }

    /** Returns a formula with, for each variable, the weight of its being true and that of its being false. */
    public static Dimacs of(Cnf cnf, double[] present, double[] absent) {
        for (double[] weights : List.of(present, absent)) {
            if (weights.length != cnf.variableCount()
                    || !Arrays.stream(weights).allMatch(w -> w >= 0 && Double.isFinite(w))) {
                throw new IllegalArgumentException("Expected " + cnf.variableCount() + " finite weights of at least 0");
            }
        }
        double[][] bySign = {present.clone(), absent.clone()};
        return new Dimacs(
                cnf, literal -> BigDecimal.valueOf(bySign[literal & 1][Cnf.variable(literal)]), null, List.of());
    }

    /**
     * Reads a file, which may be compressed with gzip, in memory proportional to its length whatever its header claims.
     *
     * @throws FormatException if the file is malformed
     */
    public static Dimacs read(Path file, Budget budget) throws IOException {
        try (TokenReader in = TokenReader.open(file, budget)) {
            return read(in, budget);
        }
    }

    /** As {@link #read(Path, Budget)}, with the name that errors give. The stream is left open. */
    public static Dimacs read(String name, InputStream bytes, Budget budget) throws IOException {
        return read(TokenReader.of(name, bytes, budget), budget);
    }

    private static Dimacs read(TokenReader in, Budget budget) throws IOException {
        DimacsReader.Contents contents = DimacsReader.read(in, budget);
        return new Dimacs(
                contents.cnf(),
                contents.weights().isPresent() ? contents.weights()::of : null,
                contents.shown(),
                in.warnings());
    }

    /** Returns the clauses. */
    public Cnf cnf() {
        return cnf;
    }

    /** Returns whether there are weights. */
    public boolean isWeighted() {
        return weights != null;
    }

    /** Returns for each variable the weight of its having this value, which is 1 if there are no weights. */
    public double[] weights(boolean value, Budget budget) {
        double[] result = budget.doubles(cnf.variableCount());
        Arrays.setAll(result, variable -> weight(variable, value).doubleValue());
        return result;
    }

    /** Returns the weight of a variable's having a value, with all the digits that the file gives. It may be negative. */
    public BigDecimal weight(int variable, boolean value) {
        Objects.checkIndex(variable, cnf.variableCount());
        return weights == null
                ? BigDecimal.ONE
                : weights.apply(value ? Cnf.positive(variable) : Cnf.negative(variable));
    }

    /** Returns what was read all the same but may be a mistake, such as a wrong number of clauses in the header. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the variables of the {@code c p show} or {@code vp} lines, onto which models are to be projected, in order. */
    public Optional<int[]> shownVariables() {
        return Optional.ofNullable(shown).map(int[]::clone);
    }

    /** Writes the file in the form of the Model Counting Competition. */
    public void write(Appendable out) throws IOException {
        out.append("c t " + (shown == null ? "" : "p") + (weights == null ? "" : "w") + "mc\n");
        out.append("p cnf " + cnf.variableCount() + " " + cnf.clauseCount() + "\n");
        if (shown != null) {
            out.append("c p show");
            for (int variable : shown) {
                out.append(" " + (variable + 1));
            }
            out.append(" 0\n");
        }
        for (int literal = 0; weights != null && literal < 2 * cnf.variableCount(); literal++) {
            out.append("c p weight " + signed(literal) + " " + text(weights.apply(literal)) + " 0\n");
        }
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            for (int i = 0; i < cnf.length(clause); i++) {
                out.append(signed(cnf.literal(clause, i)) + " ");
            }
            out.append("0\n");
        }
    }

    /** Keeps the digits that a double would lose, which decide the count where negative weights cancel. */
    private static String text(BigDecimal weight) {
        double nearest = weight.doubleValue();
        return BigDecimal.valueOf(nearest).compareTo(weight) == 0 ? Double.toString(nearest) : weight.toString();
    }

    private static int signed(int literal) {
        return (Cnf.variable(literal) + 1) * (Cnf.isNegated(literal) ? -1 : 1);
    }
}
