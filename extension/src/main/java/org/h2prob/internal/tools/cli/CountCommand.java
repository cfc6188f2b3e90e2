package org.h2prob.internal.tools.cli;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.KnowledgeCompiler.Method;
import org.h2prob.compiler.LimitExceededException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code h2prob count}. */
@Command(name = "count", description = "Counts the models of a formula, with its weights if it has any.")
@SuppressWarnings("NullAway.Init")
final class CountCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Mixin
    private FormulaOptions options;

    @Option(names = "--competition", description = "Prints every line of the Model Counting Competition's format.")
    private boolean competition;

    @Override
    public Integer call() throws Exception {
        options.require(!options.isCvWidth(), "the circuit of cv-width is not deterministic, so it cannot be counted");
        Method method = options.method(Method.AUTO);
        PrintWriter out = main.console().out();
        try {
            ModelCount count = options.withFormula(main.console(), (formula, budget) -> {
                ModelCount direct = method == Method.AUTO && !options.hasDecomposition()
                        ? ModelCount.withoutCircuit(formula, budget)
                        : null;
                if (direct != null) {
                    return direct;
                }
                Ddnnf circuit = options.compile(formula, method, budget).circuit();
                budget.stage("counting");
                return ModelCount.of(formula, circuit, budget);
            });
            if (competition) {
                count.preamble().forEach(out::println);
            }
            out.println(count.solution());
            return 0;
        } catch (CancellationException | LimitExceededException gaveUp) {
            if (competition) {
                out.println("s UNKNOWN");
            }
            throw gaveUp;
        }
    }
}
