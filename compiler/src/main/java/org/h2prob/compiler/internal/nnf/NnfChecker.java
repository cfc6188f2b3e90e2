package org.h2prob.compiler.internal.nnf;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.Dnnf;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.Vtree;

/**
 * Checks the gates that a circuit's root reads against the definitions of the circuit classes.
 *
 * <p>It is written to be plainly right, and keeps a set of variables for each node: use it on circuits of modest size.
 */
public final class NnfChecker {
    /** The most variables that a circuit may read for {@link #isDeterministic} to decide it. */
    public static final int MAX_EXACT_VARIABLES = 24;

    /** For each of six variables, its values in the 64 assignments to them. */
    private static final long[] COLUMNS = {
        0xAAAAAAAAAAAAAAAAL, 0xCCCCCCCCCCCCCCCCL, 0xF0F0F0F0F0F0F0F0L,
        0xFF00FF00FF00FF00L, 0xFFFF0000FFFF0000L, 0xFFFFFFFF00000000L
    };

    private final Nnf nnf;
    private final int[] gates;
    private final BitSet[] variables;

    public NnfChecker(Nnf nnf) {
        this.nnf = nnf;
        this.gates = nnf.reachable().stream().filter(nnf::isGate).toArray();
        this.variables = new BitSet[nnf.size()];
        for (int node = 0; node < nnf.firstGate(); node++) {
            variables[node] = new BitSet(0);
            if (nnf.isLiteral(node)) {
                variables[node].set(Nnf.variable(node));
            }
        }
        for (int gate : gates) {
            variables[gate] = new BitSet(0);
            elements(gate).forEach(element -> variables[gate].or(variablesOfElement(element)));
        }
    }

    /**
     * Checks all that a circuit's type and vtree promise; determinism only where it can be decided.
     *
     * @throws IllegalStateException if a promise is broken
     */
    public static void check(Dnnf circuit) {
        NnfChecker checker = new NnfChecker(Wrapping.nnf(circuit));
        if (!checker.isDecomposable()) {
            throw new IllegalStateException("The circuit is not decomposable");
        }
        if (!circuit.vtree().map(checker::isStructuredBy).orElse(true)) {
            throw new IllegalStateException("The circuit is not structured by its vtree");
        }
        if (circuit instanceof Ddnnf && checker.canDecideDeterminism() && !checker.isDeterministic()) {
            throw new IllegalStateException("The circuit is not deterministic");
        }
    }

    /** Returns the variables that the root reads. */
    public BitSet variables() {
        return (BitSet) variables[nnf.root()].clone();
    }

    /** Returns whether the two sides of every element share no variable. */
    public boolean isDecomposable() {
        return elements().noneMatch(e -> variables[nnf.left(e)].intersects(variables[nnf.right(e)]));
    }

    /** Returns whether all elements of each gate read the same variables. */
    public boolean isSmooth() {
        return Arrays.stream(gates)
                .allMatch(gate ->
                        elements(gate).allMatch(e -> variablesOfElement(e).equals(variables[gate])));
    }

    /**
     * Returns whether the vtree has every variable that is read and, for each element with variables on both sides, a
     * node with one side below each of its children, in either order.
     */
    public boolean isStructuredBy(Vtree vtree) {
        int[] lowest = new int[nnf.size()];
        Arrays.fill(lowest, Vtree.NONE);
        BitSet missing = variables();
        for (int node = 0; node < vtree.size(); node++) {
            if (vtree.isLeaf(node) && vtree.variable(node) < nnf.variableCount()) {
                missing.clear(vtree.variable(node));
                lowest[Nnf.literal(vtree.variable(node), true)] = node;
                lowest[Nnf.literal(vtree.variable(node), false)] = node;
            }
        }
        if (!missing.isEmpty()) {
            return false;
        }
        for (int gate : gates) {
            for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                int left = lowest[nnf.left(element)];
                int right = lowest[nnf.right(element)];
                int both = commonAncestor(vtree, left, right);
                if (left != Vtree.NONE && right != Vtree.NONE && (both == left || both == right)) {
                    return false;
                }
                lowest[gate] = commonAncestor(vtree, lowest[gate], both);
            }
        }
        return true;
    }

    public boolean canDecideDeterminism() {
        return variables[nnf.root()].cardinality() <= MAX_EXACT_VARIABLES;
    }

    /** Returns whether no assignment satisfies two elements of a gate. It tries them all, 64 at a time. */
    public boolean isDeterministic() {
        if (!canDecideDeterminism()) {
            throw new LimitExceededException(
                    "Determinism can be checked on at most " + MAX_EXACT_VARIABLES + " variables");
        }
        int[] read = variables[nnf.root()].stream().toArray();
        long[] values = new long[nnf.size()];
        values[Nnf.TRUE] = -1;
        for (int high = 0; high < 1 << Math.max(0, read.length - COLUMNS.length); high++) {
            for (int i = 0; i < read.length; i++) {
                long column = i < COLUMNS.length ? COLUMNS[i] : -((high >> (i - COLUMNS.length)) & 1);
                values[Nnf.literal(read[i], true)] = column;
                values[Nnf.literal(read[i], false)] = ~column;
            }
            for (int gate : gates) {
                values[gate] = 0;
                for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                    long value = values[nnf.left(element)] & values[nnf.right(element)];
                    if ((values[gate] & value) != 0) {
                        return false;
                    }
                    values[gate] |= value;
                }
            }
        }
        return true;
    }

    private static int commonAncestor(Vtree vtree, int a, int b) {
        int low = Math.min(a, b);
        int high = Math.max(a, b);
        while (low != Vtree.NONE && low != high) {
            int parent = vtree.parent(low);
            low = Math.min(parent, high);
            high = Math.max(parent, high);
        }
        return high;
    }

    private BitSet variablesOfElement(int element) {
        BitSet both = (BitSet) variables[nnf.left(element)].clone();
        both.or(variables[nnf.right(element)]);
        return both;
    }

    private IntStream elements() {
        return Arrays.stream(gates).flatMap(this::elements);
    }

    private IntStream elements(int gate) {
        return IntStream.range(nnf.start(gate), nnf.end(gate));
    }
}
