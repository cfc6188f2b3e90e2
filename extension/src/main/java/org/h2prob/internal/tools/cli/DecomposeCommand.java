package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Graph;
import org.h2prob.compiler.TreeDecomposition;
import org.h2prob.compiler.internal.format.GrFormat;
import org.h2prob.compiler.internal.format.TokenReader;
import org.h2prob.internal.tools.output.Console;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code h2prob decompose}. */
@Command(name = "decompose", description = "Prints a narrow tree decomposition of a graph, in PACE's td format.")
@SuppressWarnings("NullAway.Init")
final class DecomposeCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Parameters(paramLabel = "FILE.gr", description = "A graph in PACE's gr format, or - for standard input.")
    private Path file;

    @Override
    public Integer call() throws Exception {
        Console console = main.console();
        TreeDecomposition tree = console.watch(() -> {
            try (Budget budget = Budget.standard()) {
                Graph graph = read(console, budget);
                budget.stage("decomposing");
                return TreeDecomposition.of(graph, budget);
            }
        });
        tree.write(console.out());
        return 0;
    }

    private Graph read(Console console, Budget budget) throws IOException {
        return file.toString().equals("-")
                ? GrFormat.read(TokenReader.of("standard input", console.in(), budget), budget)
                : Graph.read(file, budget);
    }
}
