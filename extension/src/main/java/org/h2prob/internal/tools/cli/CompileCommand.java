package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.CircuitFiles;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.CvWidth;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.Dimacs;
import org.h2prob.compiler.Dnnf;
import org.h2prob.compiler.Graph;
import org.h2prob.compiler.KnowledgeCompiler.Compilation;
import org.h2prob.compiler.KnowledgeCompiler.Method;
import org.h2prob.compiler.Sdd;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.compiler.internal.cnf.GateClauses;
import org.h2prob.compiler.internal.format.C2dFormat;
import org.h2prob.compiler.internal.format.DotFormat;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.h2prob.compiler.internal.questions.Smoothing;
import org.h2prob.compiler.internal.theory.structured.Vtrees;
import org.h2prob.internal.tools.output.Failure;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code h2prob compile}. */
@Command(name = "compile", description = "Compiles a formula to a d-DNNF, or converts it to another format.")
@SuppressWarnings("NullAway.Init")
final class CompileCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Mixin
    private FormulaOptions options;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description =
                    "c2d, smooth-c2d, d4, sdd or dot; or, with no compilation, cnf or gr (the incidence graph). The default is the ending of --output, or c2d.")
    private @Nullable Format format;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Writes here and not to standard output.")
    private @Nullable Path output;

    @Option(names = "--vtree", paramLabel = "FILE", description = "The vtree for the method sdd or cv-width.")
    private @Nullable Path givenVtree;

    @Option(names = "--write-vtree", paramLabel = "FILE", description = "Writes the vtree of a structured result.")
    private @Nullable Path vtreeOutput;

    private enum Format {
        C2D,
        SMOOTH_C2D,
        D4,
        SDD,
        DOT,
        CNF,
        GR;

        @Override
        public String toString() {
            return name().replace('_', '-');
        }
    }

    /** Text that is ready to be written, so that a failed compilation leaves the output files alone. */
    private interface Text {
        void write(Appendable out, Budget budget) throws IOException;
    }

    private record Result(Text text, @Nullable Vtree vtree, String summary) {}

    @Override
    public Integer call() throws Exception {
        Format chosen = format();
        boolean converts = chosen == Format.CNF || chosen == Format.GR;
        Method usual = chosen == Format.SDD || givenVtree != null ? Method.SDD : Method.AUTO;
        Method method = options.isCvWidth() ? usual : options.method(usual);
        options.require(
                givenVtree == null || (method == Method.SDD && !options.hasDecomposition()),
                "--vtree goes only with --method sdd or cv-width");
        options.require(
                !converts || (method == Method.AUTO && vtreeOutput == null && !options.isCvWidth()),
                "the formats cnf and gr take no method and no vtree");
        Result result = options.withFormula(
                main.console(),
                (formula, budget) ->
                        converts ? convert(formula, chosen, budget) : compile(formula, method, chosen, budget));
        write(output, result.text);
        Vtree vtree = result.vtree;
        if (vtreeOutput != null && vtree != null) {
            write(vtreeOutput, (out, budget) -> CircuitFiles.writeVtree(vtree, out, budget));
        }
        main.console().note(result.summary);
        return 0;
    }

    private Format format() {
        String name = String.valueOf(output).toUpperCase(Locale.ROOT);
        return format != null
                ? format
                : Stream.of(Format.values())
                        .filter(known -> name.endsWith("." + known))
                        .findFirst()
                        .orElse(Format.C2D);
    }

    private static Result convert(FormulaFile formula, Format format, Budget budget) {
        if (format == Format.GR) {
            Graph graph = FormulaOptions.plainClauses(formula, "--format gr").incidenceGraph(budget);
            return new Result(
                    (out, unused) -> graph.write(out),
                    null,
                    graph.vertexCount() + " vertices, " + graph.edgeCount() + " edges");
        }
        Dimacs dimacs = formula instanceof FormulaFile.Gates gates
                ? Dimacs.of(GateClauses.of(gates.file().circuit(budget), budget))
                : ((FormulaFile.Clauses) formula).dimacs();
        return new Result(
                (out, unused) -> dimacs.write(out),
                null,
                dimacs.cnf().variableCount() + " variables, " + dimacs.cnf().clauseCount() + " clauses");
    }

    private Result compile(FormulaFile formula, Method method, Format format, Budget budget) throws IOException {
        Vtree given = givenVtree == null ? null : CircuitFiles.readVtree(givenVtree, budget);
        if (given != null && Vtrees.variableBound(given) > formula.variableCount()) {
            Progress.current()
                    .warn(givenVtree + " has variables past the formula's " + formula.variableCount()
                            + ", and each doubles the count of the result");
        }
        if (options.isCvWidth()) {
            Cnf cnf = FormulaOptions.plainClauses(formula, "--method cv-width");
            Dnnf circuit = CvWidth.compile(cnf, given != null ? given : CvWidth.vtree(cnf, budget), budget);
            return result(formula, circuit, FormulaOptions.CV_WIDTH, format, budget);
        }
        if (given != null) {
            Circuit circuit = formula instanceof FormulaFile.Gates gates
                    ? gates.file().circuit(budget)
                    : FormulaOptions.plainClauses(formula, "--vtree").toCircuit(budget);
            return result(formula, Sdd.of(circuit, given, budget).toDdnnf(budget), method.toString(), format, budget);
        }
        Compilation compiled = options.compile(formula, method, budget);
        String methods = compiled.methods().stream().map(Method::toString).collect(Collectors.joining(" and "));
        return result(formula, compiled.circuit(), methods, format, budget);
    }

    private Result result(FormulaFile formula, Dnnf circuit, String methods, Format format, Budget budget) {
        String summary = String.format(
                Locale.ROOT,
                "%s%s of size %,d over %,d variables%s%s",
                circuit.vtree().isPresent() ? "structured " : "",
                circuit instanceof Ddnnf ? "d-DNNF" : "DNNF",
                circuit.size(),
                circuit.variableCount(),
                methods.isEmpty() ? "" : ", by " + methods,
                formula instanceof FormulaFile.Clauses clauses
                                && clauses.dimacs().isWeighted()
                        ? "; the weights are left out"
                        : "");
        if (format != Format.SDD && vtreeOutput == null) {
            return new Result(text(circuit, format), null, summary);
        }
        Vtree own = circuit.vtree()
                .orElseThrow(() ->
                        new Failure("the circuit has no vtree; --method sdd, obdd, treewidth and ps-width make one"));
        Vtree vtree = Vtrees.covering(own, circuit.variableCount(), budget);
        if (format != Format.SDD) {
            return new Result(text(circuit, format), vtree, summary);
        }
        Sdd sdd = Sdd.of(circuit, vtree, budget);
        return new Result(sdd::write, sdd.vtree(), summary);
    }

    private static Text text(Dnnf circuit, Format format) {
        return switch (format) {
            case SMOOTH_C2D ->
                (out, budget) -> C2dFormat.write(
                        Smoothing.smooth(Wrapping.nnf(circuit), circuit.vtree().orElse(null), budget), out, budget);
            case D4 -> (out, budget) -> CircuitFiles.writeD4(circuit, out, budget);
            case DOT ->
                (out, budget) -> DotFormat.write(Wrapping.nnf(circuit), variable -> "x" + (variable + 1), out, budget);
            default -> (out, budget) -> CircuitFiles.writeC2d(circuit, out, budget);
        };
    }

    private void write(@Nullable Path file, Text text) throws IOException {
        try (Budget budget = Budget.standard()) {
            if (file == null) {
                text.write(main.console().out(), budget);
                return;
            }
            try (Writer out = Files.newBufferedWriter(file)) {
                text.write(out, budget);
            }
        }
    }
}
