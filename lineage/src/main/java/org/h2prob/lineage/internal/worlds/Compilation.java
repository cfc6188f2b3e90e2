package org.h2prob.lineage.internal.worlds;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.internal.cnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.h2prob.compiler.internal.questions.Smoothing;
import org.h2prob.compiler.internal.tape.Structured;
import org.h2prob.compiler.internal.tape.TooWideException;
import org.h2prob.compiler.internal.treewidth.TreewidthCompiler;
import org.h2prob.lineage.internal.ExactSolver;
import org.h2prob.lineage.internal.Method;

/**
 * What a compiler made of a circuit.
 *
 * @param circuit as it was made, with its vtree if it has one
 * @param smooth the same function in smooth form
 * @param negation the node of {@code smooth} for the opposite function, or {@link #UNKNOWN}
 */
record Compilation(Ddnnf circuit, Nnf smooth, int negation) {
    static final int UNKNOWN = -1;

    /** Compiles by treewidth, or if that is too large, by the structure of the circuit's clauses. */
    static Compilation of(Circuit circuit, Method method, Budget budget) {
        TooWideException tooWide = null;
        if (method != Method.CLAUSES) {
            try {
                Structured narrow = TreewidthCompiler.compile(circuit, budget);
                return new Compilation(Wrapping.ddnnf(narrow.nnf(), narrow.vtree()), narrow.nnf(), narrow.negation());
            } catch (TooWideException refusal) {
                tooWide = refusal;
            }
        }
        Compiled wide = ExactSolver.compileClauses(circuit, budget, tooWide);
        Nnf smooth = Smoothing.smooth(wide.nnf(), wide.vtree(), budget);
        return new Compilation(Wrapping.ddnnf(wide.nnf(), wide.vtree()), smooth, UNKNOWN);
    }
}
