package org.h2prob.compiler;

import java.util.BitSet;
import java.util.Locale;
import java.util.Set;
import org.h2prob.compiler.internal.cnf.FormulaCompiler;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.h2prob.compiler.internal.solve.Recording;

/**
 * Compiles a formula or a circuit to a {@link Ddnnf}, by a method that suits its structure or one that the caller names.
 *
 * <pre>{@code
 * try (Budget budget = Budget.standard()) {
 *     Cnf cnf = Dimacs.read(file, budget).cnf();
 *     BigInteger models = KnowledgeCompiler.compile(cnf, budget).circuit().count(budget);
 * }
 * }</pre>
 *
 * <p>A formula outside the class of a named method gets an {@link IllegalArgumentException} with the reason. Work that
 * does not fit the budget gets a {@link LimitExceededException}.
 */
public final class KnowledgeCompiler {
    private KnowledgeCompiler() {}

    /** A way to compile. Bounds are for n variables and m clauses; "Capelli" is the thesis on structural restrictions. */
    public enum Method {
        /** Propagates units, splits the rest into components, and picks a method for each. */
        AUTO,

        /** For β-acyclic formulas: a decision-DNNF with one decision for each literal at most (Capelli, Theorem 4.17). */
        BETA_ACYCLIC,

        /** For formulas with disjoint branches: a structured d-DNNF of polynomial size (Capelli, Lemma 2.26). */
        DISJOINT_BRANCHES,

        /** A structured d-DNNF of size k³(n + m), where k is the PS-width found (Capelli, Theorem 3.9). */
        PS_WIDTH,

        /** A decision-DNNF by search along a tree decomposition, with unit propagation and a cache of components. */
        TOP_DOWN,

        /** A d-SDNNF of size 2^O(k) for each gate at treewidth k (Amarilli, Monet and Senellart, Theorem 3.3). */
        TREEWIDTH,

        /** The reduced OBDD for an order that a decomposition suggests. See {@link CvWidth#obdd} to choose the order. */
        OBDD,

        /** The canonical SDD for a vtree that a decomposition suggests. See {@link Sdd#of} to choose the vtree. */
        SDD;

        /** Returns the name as the command line spells it, such as {@code beta-acyclic}. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /**
     * What a compilation made.
     *
     * @param circuit has the variables of the input, read or not
     * @param methods those that ran; none if unit propagation was enough
     */
    public record Compilation(Ddnnf circuit, Set<Method> methods) {}

    /** Compiles a formula by {@link Method#AUTO}. */
    public static Compilation compile(Cnf cnf, Budget budget) {
        return compile(cnf, Method.AUTO, budget);
    }

    /** Compiles a formula. Only {@link Method#AUTO} and {@link Method#TOP_DOWN} simplify it first. */
    public static Compilation compile(Cnf cnf, Method method, Budget budget) {
        FormulaCompiler compiler = new FormulaCompiler();
        return result(compiler.compile(cnf, method, budget), compiler);
    }

    /**
     * Compiles a formula by {@link Method#PS_WIDTH}, along a decomposition of its {@linkplain Cnf#incidenceGraph
     * incidence graph}. At width k, the size is O(8^k (n + m)) (Capelli, Corollary 3.10).
     */
    public static Compilation compile(Cnf cnf, TreeDecomposition incidence, Budget budget) {
        FormulaCompiler compiler = new FormulaCompiler();
        return result(compiler.compile(cnf, incidence, budget), compiler);
    }

    /** Compiles a circuit by {@link Method#AUTO}. */
    public static Compilation compile(Circuit circuit, Budget budget) {
        return compile(circuit, Method.AUTO, budget);
    }

    /** Compiles a circuit. Capelli's methods take only a CNF or a DNF, whose gates may be nested. */
    public static Compilation compile(Circuit circuit, Method method, Budget budget) {
        FormulaCompiler compiler = new FormulaCompiler();
        return result(compiler.compile(circuit, method, budget), compiler);
    }

    /**
     * Compiles a circuit by {@link Method#TREEWIDTH}, along a decomposition of its {@linkplain Circuit#graph graph}.
     *
     * @throws IllegalArgumentException if that is no decomposition of the graph
     */
    public static Compilation compile(Circuit circuit, TreeDecomposition decomposition, Budget budget) {
        try (Budget scope = budget.scope()) {
            decomposition.check(circuit.graph(scope));
        }
        Compiled compiled = Recording.along(decomposition, circuit, budget);
        return new Compilation(Wrapping.ddnnf(compiled.nnf(), compiled.vtree()), Set.of(Method.TREEWIDTH));
    }

    /**
     * Compiles the projection of a formula onto some variables. Unlike {@link Dnnf#forget} it keeps determinism: in linear time where the formula is narrow and stays so, and else by a search that decides those variables first. The others stay in the result, unread, so each doubles its count.
     */
    public static Compilation project(Cnf cnf, BitSet kept, Budget budget) {
        FormulaCompiler compiler = new FormulaCompiler();
        return result(compiler.project(cnf, kept, budget), compiler);
    }

    private static Compilation result(Compiled compiled, FormulaCompiler compiler) {
        return new Compilation(Wrapping.ddnnf(compiled.nnf(), compiled.vtree()), compiler.used());
    }
}
