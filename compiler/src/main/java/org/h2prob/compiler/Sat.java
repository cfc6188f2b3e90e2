package org.h2prob.compiler;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.h2prob.compiler.internal.cnf.resolution.DpResolution;
import org.h2prob.compiler.internal.cnf.resolution.ResolutionOrder;
import org.h2prob.compiler.internal.cnf.structure.Subformula;
import org.h2prob.compiler.internal.questions.CheapestModel;

/** Satisfiability and weighted MaxSAT for formulas with structure (Capelli, <i>Structural restrictions of CNF-formulas</i>). */
public final class Sat {
    /** The weight of a clause that must be satisfied. */
    public static final long HARD = Long.MAX_VALUE;

    private Sat() {}

    /**
     * A best assignment.
     *
     * @param trueVariables the variables that it makes true
     * @param cost the total weight of the clauses that it falsifies
     */
    public record Optimum(BitSet trueVariables, long cost) {}

    /**
     * Returns the true variables of a model, if there is one, by DP-resolution (section 5.1). It takes polynomial time
     * on a 2-CNF, on a β-acyclic formula, and at a fixed primal treewidth.
     */
    public static Optional<BitSet> resolve(Cnf cnf, Budget budget) {
        try (Budget scope = budget.scope()) {
            Subformula compact = Subformula.of(cnf, scope);
            return new DpResolution(compact.cnf(), ResolutionOrder.of(compact.cnf(), scope), scope)
                    .model()
                    .map(model -> renamed(model, compact.variables()));
        }
    }

    /**
     * Returns an assignment that satisfies the {@link #HARD} clauses, if one does, and falsifies the least weight.
     *
     * <p>Each other clause gets a new variable that excuses it, which keeps both β-acyclicity and PS-width (Lemmas 3.13
     * and 4.22). The cheapest model of the compiled formula is then the answer (Theorems 3.16 and 4.24).
     *
     * @param weights for each clause, {@link #HARD} or a weight of at least 0; those must sum to less than 2^63
     */
    public static Optional<Optimum> maximise(Cnf cnf, long[] weights, Budget budget) {
        checkWeights(cnf, weights);
        int variables = cnf.variableCount();
        try (Budget scope = budget.scope()) {
            Cnf.Builder relaxed = Cnf.builder(scope).declareVariables(variables + cnf.clauseCount());
            for (int clause = 0; clause < cnf.clauseCount(); clause++) {
                int[] literals = Arrays.copyOf(cnf.clause(clause), cnf.length(clause) + 1);
                literals[cnf.length(clause)] = Cnf.positive(variables + clause);
                relaxed.addRange(literals, 0, cnf.length(clause) + (weights[clause] == HARD ? 0 : 1));
            }
            Ddnnf compiled = KnowledgeCompiler.compile(relaxed.build(), scope).circuit();
            if (!compiled.isSatisfiable()) {
                return Optional.empty();
            }
            BitSet model = CheapestModel.of(compiled.nnf, v -> v < variables ? 0 : weights[v - variables], scope);
            long cost = model.stream()
                    .filter(v -> v >= variables)
                    .mapToLong(v -> weights[v - variables])
                    .sum();
            return Optional.of(new Optimum(model.get(0, variables), cost));
        }
    }

    private static void checkWeights(Cnf cnf, long[] weights) {
        if (weights.length != cnf.clauseCount()) {
            throw new IllegalArgumentException("Expected " + cnf.clauseCount() + " weights, found " + weights.length);
        }
        long total = 0;
        for (long weight : weights) {
            total += weight == HARD ? 0 : weight;
            if (weight < 0 || total < 0) {
                throw new IllegalArgumentException("Weights must be at least 0, and sum to less than 2^63");
            }
        }
    }

    private static BitSet renamed(BitSet variables, int[] names) {
        BitSet renamed = new BitSet();
        variables.stream().forEach(variable -> renamed.set(names[variable]));
        return renamed;
    }
}
