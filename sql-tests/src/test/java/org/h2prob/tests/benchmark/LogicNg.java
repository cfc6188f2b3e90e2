package org.h2prob.tests.benchmark;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.h2prob.compiler.Cnf;
import org.logicng.formulas.FType;
import org.logicng.formulas.Formula;
import org.logicng.formulas.FormulaFactory;
import org.logicng.knowledgecompilation.dnnf.DnnfFactory;
import org.logicng.knowledgecompilation.dnnf.datastructures.Dnnf;
import org.logicng.knowledgecompilation.dnnf.functions.DnnfModelCountFunction;

/** LogicNG's DNNF compiler, the other one on the JVM. */
final class LogicNg {
    private LogicNg() {}

    static Compilers.Result compile(Cnf cnf, Runnable stopCheck) {
        // Its compiler takes no handler, but makes a disjunction at every decision.
        FormulaFactory factory = new FormulaFactory() {
            @Override
            public Formula or(Formula... operands) {
                stopCheck.run();
                return super.or(operands);
            }
        };
        List<Formula> clauses = new ArrayList<>();
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            clauses.add(factory.or(Arrays.stream(cnf.clause(clause))
                    .mapToObj(literal -> factory.literal("v" + Cnf.variable(literal), !Cnf.isNegated(literal)))
                    .toList()));
        }
        Dnnf dnnf = new DnnfFactory().compile(factory.and(clauses));
        int unread = cnf.variableCount() - dnnf.getOriginalVariables().size();
        BigInteger models = dnnf.execute(DnnfModelCountFunction.get()).shiftLeft(unread);
        return new Compilers.Result(size(dnnf.formula()), models, "");
    }

    /** Counts binary conjunctions, as our size does. */
    private static int size(Formula root) {
        Set<Formula> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Formula> open = new ArrayDeque<>(List.of(root));
        int size = 0;
        while (!open.isEmpty()) {
            Formula node = open.pop();
            if (seen.add(node)) {
                size += node.type() == FType.AND ? node.numberOfOperands() - 1 : 0;
                node.forEach(open::push);
            }
        }
        return size;
    }
}
