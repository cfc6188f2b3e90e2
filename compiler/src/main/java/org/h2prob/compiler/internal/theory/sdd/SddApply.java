package org.h2prob.compiler.internal.theory.sdd;

import java.util.BitSet;
import java.util.function.IntBinaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfCircuits;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;

/**
 * Builds the SDD of any circuit gate by gate, with Darwiche's apply operation. It needs no agreement between the
 * circuit and the vtree, and has no bound on its time: the SDD of a gate may be far larger than that of the output.
 *
 * <p>In place of recursion, a conjunction that lacks smaller ones puts them on a stack, and is tried again after them.
 */
final class SddApply {
    /** Stands for a node that is not yet known. */
    static final int PENDING = -1;

    private final SddStore store;
    private final VtreeIndex index;
    private final long maxTasks;
    private final SequenceTable tasks;
    private final IntVector results;
    private final IntVector stack;
    private final PairVector ours;
    private final PairVector theirs;
    private final PairVector products;
    private final PairVector elements;
    private final IntVector primes;

    private SddApply(SddStore store, long maxTasks, Budget budget) {
        this.maxTasks = maxTasks;
        this.store = store;
        index = store.index();
        tasks = new SequenceTable(budget);
        results = new IntVector(budget);
        stack = new IntVector(budget);
        ours = new PairVector(budget);
        theirs = new PairVector(budget);
        products = new PairVector(budget);
        elements = new PairVector(budget);
        primes = new IntVector(budget);
    }

    /** Adds the SDD of a circuit to the store, and returns it, or {@link #PENDING} if it takes too many conjunctions. */
    static int build(Circuit circuit, SddStore store, long maxTasks, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return new SddApply(store, maxTasks, scratch).build(circuit, scratch);
        }
    }

    private int build(Circuit circuit, Budget scratch) {
        int[] nodes = scratch.ints(circuit.size());
        PairVector inputs = new PairVector(scratch);
        IntVector conjuncts = new IntVector(scratch);
        BitSet reached = NnfCircuits.reachable(circuit);
        for (int node = 1; node <= Circuit.node(circuit.output()); node++) {
            if (!reached.get(2 * node) && !reached.get(2 * node + 1)) {
                continue;
            }
            if (!circuit.isGate(node)) {
                index.requireLeaf(circuit.variable(node));
                nodes[node] = Nnf.literal(circuit.variable(node), true);
                continue;
            }
            int negated = circuit.kind(node) == Circuit.Kind.OR ? 1 : 0;
            inputs.clear();
            for (int i = 0; i < circuit.inputCount(node); i++) {
                int input = circuit.input(node, i);
                int sdd = nodes[Circuit.node(input)] ^ (input & 1) ^ negated;
                inputs.add(store.level(sdd) + 1, sdd);
            }
            // Neighbours in the vtree meet first, so that a long conjunction is not rebuilt for each input.
            inputs.sortDistinct(0);
            conjuncts.clear();
            for (int i = 0; i < inputs.size(); i++) {
                conjuncts.add(inputs.second(i));
            }
            int conjunction = inRounds(conjuncts, this::and);
            if (conjunction == PENDING) {
                return PENDING;
            }
            nodes[node] = conjunction ^ negated;
        }
        return nodes[Circuit.node(circuit.output())] ^ (circuit.output() & 1);
    }

    private static int inRounds(IntVector operands, IntBinaryOperator operator) {
        for (int step = 1; step < operands.size(); step *= 2) {
            for (int i = 0; i + step < operands.size(); i += 2 * step) {
                operands.set(i, operator.applyAsInt(operands.get(i), operands.get(i + step)));
            }
        }
        return operands.get(0);
    }

    private int and(int a, int b) {
        int known = request(a, b);
        while (!stack.isEmpty() && tasks.size() <= maxTasks) {
            int task = stack.get(stack.size() - 1);
            if (results.get(task) == PENDING) {
                results.set(task, attempt(tasks.get(task, 0), tasks.get(task, 1)));
            } else {
                stack.pop();
            }
        }
        return known == PENDING ? request(a, b) : known;
    }

    /** Returns a conjunction if it is known. If not, puts it on the stack and returns {@link #PENDING}. */
    private int request(int a, int b) {
        int low = Math.min(a, b);
        int high = Math.max(a, b);
        if (low <= Nnf.TRUE) {
            return low == Nnf.TRUE ? high : low;
        }
        if (low >> 1 == high >> 1) {
            return low == high ? low : Nnf.FALSE;
        }
        int task = tasks.intern(low, high);
        if (task == results.size()) {
            results.add(PENDING);
        }
        if (results.get(task) == PENDING) {
            stack.add(task);
        }
        return results.get(task);
    }

    private int attempt(int a, int b) {
        int level = index.commonAncestor(store.level(a), store.level(b));
        int height = stack.size();
        listElements(a, level, ours);
        listElements(b, level, theirs);
        products.clear();
        for (int i = 0; i < ours.size(); i++) {
            for (int j = 0; j < theirs.size(); j++) {
                int prime = request(ours.first(i), theirs.first(j));
                int sub = prime > Nnf.FALSE ? request(ours.second(i), theirs.second(j)) : PENDING;
                if (sub != PENDING) {
                    products.add(sub, prime);
                }
            }
        }
        if (stack.size() == height) {
            compress();
        }
        return stack.size() == height ? store.decision(level, elements) : PENDING;
    }

    /** Joins the primes of the products that have the same sub. */
    private void compress() {
        products.sortDistinct(0);
        elements.clear();
        for (int i = 0; i < products.size(); ) {
            int sub = products.first(i);
            primes.clear();
            for (int end = products.endOfRun(i); i < end; i++) {
                primes.add(products.second(i) ^ 1);
            }
            int none = inRounds(primes, this::request);
            if (none != PENDING) {
                elements.add(none ^ 1, sub);
            }
        }
    }

    /** Lists a node as a decision at a vtree node that contains it. */
    private void listElements(int node, int level, PairVector list) {
        list.clear();
        if (store.level(node) == level) {
            for (int i = 0; i < store.elementCount(node); i++) {
                list.add(store.prime(node, i), store.sub(node, i));
            }
        } else if (index.contains(index.vtree().left(level), store.level(node))) {
            list.add(node, Nnf.TRUE);
            list.add(node ^ 1, Nnf.FALSE);
        } else {
            list.add(Nnf.TRUE, node);
        }
    }
}
