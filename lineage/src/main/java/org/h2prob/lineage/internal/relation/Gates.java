package org.h2prob.lineage.internal.relation;

import org.h2prob.compiler.Circuit;

/**
 * Combines the labels of rows into a circuit whose variables are facts.
 *
 * <p>A <em>label</em> is a literal of that circuit, or the negative number {@link #ofFact} for a fact. A fact gets its
 * node only when a gate reads it. So rows that join nothing leave no trace, and a fact lies next to its first reader.
 */
public final class Gates implements RowLabels {
    private final Circuit.Builder circuit;

    private boolean hasCounters;

    public Gates(Circuit.Builder circuit) {
        this.circuit = circuit;
    }

    public static int ofFact(int fact) {
        return ~fact;
    }

    public static boolean isFact(int label) {
        return label < 0;
    }

    public static int fact(int label) {
        return ~label;
    }

    public Circuit.Builder circuit() {
        return circuit;
    }

    /** Returns the builder, for the layers of a counter. Those are best solved in another order than they are made in. */
    public Circuit.Builder forCounter() {
        hasCounters = true;
        return circuit;
    }

    public boolean hasCounters() {
        return hasCounters;
    }

    /** Returns the literal of the circuit that a label stands for. */
    public int literal(int label) {
        return isFact(label) ? circuit.variable(fact(label)) : label;
    }

    public int not(int label) {
        return Circuit.not(literal(label));
    }

    @Override
    public int and(int a, int b) {
        if (a == Circuit.FALSE || b == Circuit.TRUE || a == b) {
            return a;
        }
        return b == Circuit.FALSE || a == Circuit.TRUE ? b : circuit.and(literal(a), literal(b));
    }

    @Override
    public int or(int a, int b) {
        if (a == Circuit.TRUE || b == Circuit.FALSE || a == b) {
            return a;
        }
        return b == Circuit.TRUE || a == Circuit.FALSE ? b : circuit.or(literal(a), literal(b));
    }

    @Override
    public int and(int[] labels, int from, int to) {
        return switch (to - from) {
            case 1 -> labels[from];
            case 2 -> and(labels[from], labels[from + 1]);
            default -> circuit.andRange(toLiterals(labels, from, to), from, to);
        };
    }

    @Override
    public int or(int[] labels, int from, int to) {
        return switch (to - from) {
            case 0 -> Circuit.FALSE;
            case 1 -> labels[from];
            case 2 -> or(labels[from], labels[from + 1]);
            default -> circuit.orRange(toLiterals(labels, from, to), from, to);
        };
    }

    @Override
    public boolean isIdempotent() {
        return true;
    }

    private int[] toLiterals(int[] labels, int from, int to) {
        for (int i = from; i < to; i++) {
            labels[i] = literal(labels[i]);
        }
        return labels;
    }
}
