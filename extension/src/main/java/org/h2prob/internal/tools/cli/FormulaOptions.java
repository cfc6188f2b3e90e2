package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.KnowledgeCompiler;
import org.h2prob.compiler.KnowledgeCompiler.Compilation;
import org.h2prob.compiler.KnowledgeCompiler.Method;
import org.h2prob.compiler.TreeDecomposition;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.output.Failure;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The options that {@code count} and {@code compile} share: what to read, and how to compile it. */
@SuppressWarnings("NullAway.Init")
final class FormulaOptions {
    /** Not a {@link Method}, because its result is not deterministic. */
    static final String CV_WIDTH = "cv-width";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description =
                    "auto (the default), beta-acyclic, disjoint-branches, ps-width, top-down, treewidth, obdd or sdd; for compile also cv-width.")
    private @Nullable String method;

    @Option(
            names = "--td",
            paramLabel = "FILE.td",
            description = "Compiles by ps-width along this decomposition of the incidence graph.")
    private @Nullable Path decomposition;

    @Option(
            names = "--variables",
            paramLabel = "N",
            description = "The number of variables, which the files of d4 and the SDD package do not give.")
    private int variables;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "Gives up after this long.")
    private double timeout = Double.POSITIVE_INFINITY;

    @Parameters(paramLabel = "FILE", description = "DIMACS CNF, nnf of c2d or d4, or sdd; - for standard input.")
    private Path file;

    /** Work on the file that was read. */
    interface Work<T> {
        T run(FormulaFile formula, Budget budget) throws IOException;
    }

    <T> T withFormula(Console console, Work<T> work) throws IOException, SQLException {
        require(timeout > 0, "--timeout must be above 0");
        require(variables >= 0 && variables <= Cnf.MAX_VARIABLES, "--variables must be from 0 to " + Cnf.MAX_VARIABLES);
        require(
                decomposition == null || method == null || method(Method.AUTO) == Method.PS_WIDTH,
                "--td goes only with --method ps-width");
        long start = System.nanoTime();
        return console.watch(() -> {
            try (Budget budget = Budget.of(Long.MAX_VALUE, Runtime.getRuntime().availableProcessors(), () -> {
                if (System.nanoTime() - start > timeout * 1e9) {
                    throw new CancellationException("gave up after " + timeout + " s");
                }
            })) {
                return work.run(FormulaFile.read(file, variables, console, budget), budget);
            }
        });
    }

    boolean isCvWidth() {
        return CV_WIDTH.equalsIgnoreCase(method);
    }

    boolean hasDecomposition() {
        return decomposition != null;
    }

    Method method(Method otherwise) {
        if (method == null) {
            return otherwise;
        }
        return Stream.of(Method.values())
                .filter(known -> known.toString().equalsIgnoreCase(method))
                .findFirst()
                .orElseThrow(() -> new ParameterException(
                        command.commandLine(),
                        "--method must be one of " + Arrays.toString(Method.values()) + ", not '" + method + "'"));
    }

    Compilation compile(FormulaFile formula, Method chosen, Budget budget) throws IOException {
        if (decomposition == null) {
            return formula.compile(chosen, budget);
        }
        return KnowledgeCompiler.compile(
                plainClauses(formula, "--td"), TreeDecomposition.read(decomposition, budget), budget);
    }

    static Cnf plainClauses(FormulaFile formula, String need) {
        if (formula instanceof FormulaFile.Clauses clauses
                && clauses.dimacs().shownVariables().isEmpty()) {
            return clauses.dimacs().cnf();
        }
        throw new Failure(need + " needs a DIMACS file without a projection");
    }

    void require(boolean condition, String message) {
        if (!condition) {
            throw new ParameterException(command.commandLine(), message);
        }
    }
}
