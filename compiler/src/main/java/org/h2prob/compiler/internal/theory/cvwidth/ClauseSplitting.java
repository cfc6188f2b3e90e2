package org.h2prob.compiler.internal.theory.cvwidth;

import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.theory.structured.Restriction;

/**
 * Oztok and Darwiche's Algorithm 1: compiles a CNF to a structured DNNF, by splitting on the variable at a Shannon node and on the clauses
 * that cross any other. In place of the paper's recursion, one pass down finds all calls and one pass up makes their
 * gates. Equal gates are shared and idle tests dropped, so a right-linear vtree gives the reduced OBDD.
 *
 * <pre>
 * A Shannon node has a leaf x on its left:   F = (x ∧ F[x]) ∨ (¬x ∧ F[¬x])
 * Elsewhere, if only a ∨ b crosses the node: F = ((Left ∧ a) ∧ Right) ∨ (Left ∧ (b ∧ Right))
 * </pre>
 */
public final class ClauseSplitting {
    /** Each subset of the clauses that cross a node is a call, and they are counted in an int. */
    private static final int MAX_SPLIT_CLAUSES = 30;

    private final Subclauses parts;
    private final Vtree vtree;

    /** A vtree node, then the parts of higher clauses that must hold below it. Each precedes the calls that it makes. */
    private final SequenceTable calls;

    private final IntVector starts;
    private final PairVector elements;
    private final IntVector clauses;
    private final PairVector crossing;
    private final IntVector call;

    private ClauseSplitting(Subclauses parts, Budget budget) {
        this.parts = parts;
        vtree = parts.index().vtree();
        calls = new SequenceTable(budget);
        starts = new IntVector(budget);
        elements = new PairVector(budget);
        clauses = new IntVector(budget);
        crossing = new PairVector(budget);
        call = new IntVector(budget);
    }

    public static Nnf compile(Cnf cnf, Vtree vtree, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Subclauses parts = new Subclauses(cnf, vtree, scratch);
            int variableCount = Math.max(cnf.variableCount(), parts.index().variableBound());
            if (parts.hasEmptyClause() || vtree.size() == 0) {
                return new NnfBuilder(variableCount, budget).build(parts.hasEmptyClause() ? Nnf.FALSE : Nnf.TRUE);
            }
            ClauseSplitting splitting = new ClauseSplitting(parts, scratch);
            splitting.findCalls();
            return Restriction.reachablePart(splitting.makeGates(variableCount, scratch), budget);
        }
    }

    private void findCalls() {
        call.add(vtree.root());
        calls.intern(call);
        starts.add(0);
        for (int next = 0; next < calls.size(); next++) {
            int node = listClauses(next);
            if (!vtree.isLeaf(node) && parts.isShannon(node)) {
                splitOnVariable(node, false);
                splitOnVariable(node, true);
            } else if (!vtree.isLeaf(node)) {
                splitOnClauses(node);
            }
            starts.add(elements.size());
        }
    }

    /** Lists the clauses of a call with those of its vtree node, and returns that node. */
    private int listClauses(int number) {
        int node = calls.get(number, 0);
        clauses.clear();
        parts.forEachAssigned(node, clauses::add);
        for (int i = 1; i < calls.length(number); i++) {
            clauses.add(calls.get(number, i));
        }
        clauses.sortDistinct(0);
        return node;
    }

    private void splitOnVariable(int node, boolean value) {
        int leaf = vtree.left(node);
        int opposite = parts.unit(leaf, !value);
        int ours = clauses.size();
        parts.forEachAssigned(leaf, clauses::add);
        boolean isPossible = IntStream.range(0, clauses.size()).noneMatch(i -> clauses.get(i) == opposite);
        clauses.truncate(ours);
        if (!isPossible) {
            return;
        }
        startCall(leaf);
        call.add(parts.unit(leaf, value));
        int literal = endCall();
        startCall(vtree.right(node));
        for (int i = 0; i < clauses.size(); i++) {
            int clause = clauses.get(i);
            if (parts.firstLeaf(clause) != leaf) {
                call.add(clause);
            } else if (parts.firstValue(clause) != value) {
                call.add(parts.rest(clause));
            }
        }
        elements.add(literal, endCall());
    }

    private void splitOnClauses(int node) {
        crossing.clear();
        for (int i = 0; i < clauses.size(); i++) {
            int clause = clauses.get(i);
            if (parts.reachesLeft(clause, node) && parts.reachesRight(clause, node)) {
                crossing.add(parts.leftPart(clause, node), parts.rightPart(clause, node));
            }
        }
        if (crossing.size() > MAX_SPLIT_CLAUSES) {
            throw new LimitExceededException("The vtree has a CV-width of at least " + (crossing.size() - 1)
                    + ": a node splits " + crossing.size() + " clauses, and the limit is " + MAX_SPLIT_CLAUSES);
        }
        for (int toLeft = 0; toLeft < 1 << crossing.size(); toLeft++) {
            elements.add(component(node, true, toLeft), component(node, false, ~toLeft));
        }
    }

    /** Returns the call of one child, with its own clauses and its part of the chosen ones that cross. */
    private int component(int node, boolean isLeft, int chosen) {
        startCall(isLeft ? vtree.left(node) : vtree.right(node));
        for (int i = 0; i < clauses.size(); i++) {
            if (!(isLeft ? parts.reachesRight(clauses.get(i), node) : parts.reachesLeft(clauses.get(i), node))) {
                call.add(clauses.get(i));
            }
        }
        for (int i = 0; i < crossing.size(); i++) {
            if ((chosen >> i & 1) != 0) {
                call.add(isLeft ? crossing.first(i) : crossing.second(i));
            }
        }
        return endCall();
    }

    private void startCall(int node) {
        call.clear();
        call.add(node);
    }

    private int endCall() {
        call.sortDistinct(1);
        return calls.intern(call);
    }

    private Nnf makeGates(int variableCount, Budget budget) {
        NnfBuilder out = new NnfBuilder(variableCount, budget);
        int[] nodes = budget.ints(calls.size());
        SequenceTable definitions = new SequenceTable(budget);
        IntVector gates = new IntVector(budget);
        PairVector sides = new PairVector(budget);
        for (int number = calls.size() - 1; number >= 0; number--) {
            if (vtree.isLeaf(calls.get(number, 0))) {
                nodes[number] = terminal(listClauses(number));
                continue;
            }
            sides.clear();
            for (int i = starts.get(number); i < starts.get(number + 1); i++) {
                if (nodes[elements.first(i)] != Nnf.FALSE && nodes[elements.second(i)] != Nnf.FALSE) {
                    sides.add(nodes[elements.first(i)], nodes[elements.second(i)]);
                }
            }
            sides.sortDistinct(0);
            boolean isIdle =
                    parts.isShannon(calls.get(number, 0)) && sides.size() == 2 && sides.second(0) == sides.second(1);
            nodes[number] = isIdle ? sides.second(0) : sharedGate(sides, definitions, gates, out);
        }
        return out.build(nodes[0]);
    }

    private int sharedGate(PairVector sides, SequenceTable definitions, IntVector gates, NnfBuilder out) {
        call.clear();
        for (int i = 0; i < sides.size(); i++) {
            call.add(sides.first(i));
            call.add(sides.second(i));
        }
        int definition = definitions.intern(call);
        if (definition == gates.size()) {
            for (int i = 0; i < sides.size(); i++) {
                out.element(sides.first(i), sides.second(i));
            }
            gates.add(out.gate());
        }
        return gates.get(definition);
    }

    /** The clauses at a leaf are different unit clauses. */
    private int terminal(int leaf) {
        return switch (clauses.size()) {
            case 0 -> Nnf.TRUE;
            case 1 -> Nnf.literal(vtree.variable(leaf), parts.firstValue(clauses.get(0)));
            default -> Nnf.FALSE;
        };
    }
}
