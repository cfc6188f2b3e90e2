package org.h2prob.internal.tools.cli;

import java.util.BitSet;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.KnowledgeCompiler.Method;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

/** {@code h2prob count}. */
@Command(name = "count", description = "Counts the models of a formula, with its weights if it has any.")
@SuppressWarnings("NullAway.Init")
final class CountCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Mixin
    private FormulaOptions options;

    @Override
    public Integer call() throws Exception {
        options.require(!options.isCvWidth(), "the circuit of cv-width is not deterministic, so it cannot be counted");
        Method method = options.method(Method.AUTO);
        String count = options.withFormula(main.console(), (formula, budget) -> {
            Ddnnf circuit = options.compile(formula, method, budget).circuit();
            budget.stage("counting");
            return formula instanceof FormulaFile.Clauses clauses
                    ? count(circuit, clauses, budget)
                    : "arb int " + circuit.count(budget);
        });
        main.console().out().println("c s exact " + count);
        return 0;
    }

    /** The variables that a projection hides are free in the circuit, and must not double the count. */
    private static String count(Ddnnf circuit, FormulaFile.Clauses clauses, Budget budget) {
        int variables = circuit.variableCount();
        if (!clauses.dimacs().isWeighted()) {
            return "arb int "
                    + circuit.count(budget)
                            .shiftRight(variables - clauses.shown().cardinality());
        }
        double[] present = clauses.dimacs().weights(true, budget);
        double[] absent = clauses.dimacs().weights(false, budget);
        BitSet shown = clauses.shown();
        for (int hidden = shown.nextClearBit(0); hidden < variables; hidden = shown.nextClearBit(hidden + 1)) {
            present[hidden] = 0.5;
            absent[hidden] = 0.5;
        }
        return String.format(Locale.ROOT, "double prec-sci %.14e", circuit.weightedCount(present, absent, budget));
    }
}
