package org.h2prob.internal.tools.cli;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.Dimacs;
import org.h2prob.compiler.KnowledgeCompiler;
import org.h2prob.compiler.KnowledgeCompiler.Compilation;
import org.h2prob.compiler.KnowledgeCompiler.Method;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.compiler.internal.format.NnfFile;
import org.h2prob.compiler.internal.format.TokenReader;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.output.Failure;

/** What {@code count} and {@code compile} read: clauses or a compiled circuit, told apart by content and not by name. */
sealed interface FormulaFile {
    Compilation compile(Method method, Budget budget);

    /** A DIMACS file. */
    record Clauses(Dimacs dimacs) implements FormulaFile {
        @Override
        public Compilation compile(Method method, Budget budget) {
            if (dimacs.shownVariables().isEmpty()) {
                return KnowledgeCompiler.compile(dimacs.cnf(), method, budget);
            }
            if (method != Method.AUTO && method != Method.TOP_DOWN) {
                throw new Failure("the file has a projection ('c p show'), which only the method top-down can do");
            }
            return KnowledgeCompiler.project(dimacs.cnf(), shown(), budget);
        }

        /** Returns the variables that count: all, unless there is a projection. */
        BitSet shown() {
            BitSet shown = new BitSet();
            dimacs.shownVariables()
                    .ifPresentOrElse(
                            variables -> Arrays.stream(variables).forEach(shown::set),
                            () -> shown.set(0, dimacs.cnf().variableCount()));
            return shown;
        }
    }

    /** An {@code nnf} or {@code sdd} file. One that cannot be proved to be a d-DNNF is compiled like any circuit. */
    record Gates(NnfFile file) implements FormulaFile {
        @Override
        public Compilation compile(Method method, Budget budget) {
            Optional<Ddnnf> proven = method == Method.AUTO ? file.provenDdnnf(budget) : Optional.empty();
            return proven.map(circuit -> new Compilation(circuit, Set.of()))
                    .orElseGet(() -> KnowledgeCompiler.compile(file.circuit(budget), method, budget));
        }
    }

    /** What the start of a file shows it to be. */
    enum Kind {
        DIMACS,
        CIRCUIT,
        UNSIZED_CIRCUIT
    }

    /** Opens the same bytes as often as asked. */
    interface Source {
        InputStream open() throws IOException;
    }

    /**
     * Reads a file, or standard input for {@code -}.
     *
     * @param variables how many a compiled circuit has, or 0 to go by the file
     */
    static FormulaFile read(Path file, int variables, Console console, Budget budget) throws IOException {
        budget.stage("reading");
        boolean standardInput = file.toString().equals("-");
        String name = standardInput ? "standard input" : file.toString();
        Source source = standardInput ? buffered(console.in(), budget) : source(file, budget);
        Kind kind;
        try (InputStream bytes = source.open()) {
            kind = kind(TokenReader.of(name, bytes, budget));
        }
        try (InputStream bytes = source.open()) {
            FormulaFile formula = kind != Kind.DIMACS
                    ? new Gates(NnfFile.read(TokenReader.of(name, bytes, budget), variables, budget))
                    : new Clauses(Dimacs.read(name, bytes, budget));
            if (variables != 0 && formula.variableCount() != variables) {
                throw new Failure(name + " has " + formula.variableCount() + " variables, not " + variables);
            }
            if (formula instanceof Clauses clauses) {
                clauses.dimacs.warnings().forEach(Progress.current()::warn);
            }
            if (variables == 0 && kind == Kind.UNSIZED_CIRCUIT) {
                Progress.current()
                        .warn(name + " does not say how many variables it has; taking " + formula.variableCount()
                                + ", the largest that it names (see --variables)");
            }
            budget.stage("compiling");
            return formula;
        }
    }

    default int variableCount() {
        return this instanceof Clauses clauses
                ? clauses.dimacs.cnf().variableCount()
                : ((Gates) this).file.nnf().variableCount();
    }

    private static Kind kind(TokenReader in) throws IOException {
        boolean sized = false;
        while (in.nextLine() && Character.toLowerCase(in.peekChar()) == 'c') {
            sized |= in.accept("c") && in.accept("variables");
        }
        return switch (in.peek().toLowerCase(Locale.ROOT)) {
            case "nnf" -> Kind.CIRCUIT;
            case "sdd", "o", "a", "t", "f" -> sized ? Kind.CIRCUIT : Kind.UNSIZED_CIRCUIT;
            default -> Kind.DIMACS;
        };
    }

    private static Source source(Path file, Budget budget) throws IOException {
        if (Files.isRegularFile(file)) {
            return () -> Files.newInputStream(file);
        }
        if (Files.isDirectory(file)) {
            throw new Failure(file + " is a folder, not a file");
        }
        try (InputStream pipe = Files.newInputStream(file)) {
            return buffered(pipe, budget);
        }
    }

    private static Source buffered(InputStream in, Budget budget) throws IOException {
        byte[] bytes = new byte[0];
        int length = 0;
        for (int read = 0; read >= 0; read = in.read(bytes, length, bytes.length - length)) {
            length += read;
            bytes = budget.grow(bytes, length + 8192L);
        }
        byte[] all = bytes;
        int size = length;
        return () -> new ByteArrayInputStream(all, 0, size);
    }
}
