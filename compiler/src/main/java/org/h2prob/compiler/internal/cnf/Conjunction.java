package org.h2prob.compiler.internal.cnf;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Decisions;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.nnf.NnfCopy;
import org.h2prob.compiler.internal.theory.structured.Vtrees;

/** Conjoins circuits that share no variable, and gives their variables back the numbers of the whole formula. */
final class Conjunction {
    private static final Conjunct TRUE = new Conjunct(Nnf.TRUE, Nnf.FALSE, Vtree.NONE);

    private final NnfBuilder out;
    private final Vtree.Builder vtree;
    private final boolean negate;
    private final Budget budget;
    private final BalancedProduct<Conjunct> parts = new BalancedProduct<>(TRUE, this::and);
    private Conjunct literals = TRUE;
    private boolean isStructured = true;

    /** The nodes of a function, of its negation if that is wanted, and of its vtree. */
    private record Conjunct(int root, int negation, int vtree) {}

    Conjunction(int variableCount, boolean negate, Budget budget) {
        this.negate = negate;
        this.budget = budget;
        out = new NnfBuilder(variableCount, budget);
        vtree = Vtree.builder(budget);
    }

    void addFalse() {
        parts.add(new Conjunct(Nnf.FALSE, Nnf.TRUE, Vtree.NONE));
    }

    /** Takes a literal of a {@link Cnf}. */
    void addLiteral(int literal) {
        int node = Nnf.literal(Cnf.variable(literal), !Cnf.isNegated(literal));
        literals = and(literals, new Conjunct(node, node ^ 1, vtree.leaf(Cnf.variable(literal))));
    }

    /** Takes a circuit, and the number that each of its variables has in the whole formula. */
    void add(Compiled part, int[] names) {
        Nnf nnf = part.nnf();
        BitSet read = nnf.reachable();
        if (negate) {
            read.or(part.negated().reachable());
        }
        try (Budget scope = budget.scope()) {
            int[] copies = NnfCopy.copy(
                    nnf,
                    read,
                    literal -> Nnf.literal(names[Nnf.variable(literal)], Nnf.isPositive(literal)),
                    out,
                    scope);
            Vtree tree = part.vtree();
            isStructured &= tree != null;
            parts.add(new Conjunct(
                    copies[nnf.root()],
                    negate ? copies[part.negation()] : Compiled.NO_NEGATION,
                    tree != null && isStructured
                            ? Vtrees.copy(tree, variable -> names[variable], vtree, scope)
                            : Vtree.NONE));
        }
    }

    Compiled build() {
        Conjunct all = and(literals, parts.value());
        return new Compiled(out.build(all.root), all.negation, isStructured ? vtree.build() : null);
    }

    private Conjunct and(Conjunct a, Conjunct b) {
        int negation = negate ? Decisions.negateConjunction(out, a.root, a.negation, b.negation) : Compiled.NO_NEGATION;
        return new Conjunct(out.and(a.root, b.root), negation, vtree.join(a.vtree, b.vtree));
    }
}
