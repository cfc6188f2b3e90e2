package org.h2prob.lineage.internal.route.recursion.draft;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.jspecify.annotations.Nullable;

/**
 * Finds the parts of the draft that are {@link Target}s.
 *
 * <p>A literal is <em>linear</em> if it is a placeholder, a disjunction of literals that are linear or read no
 * placeholder, or a conjunction of one linear literal with some that read none. By distributing, it is then a target.
 * The same goes for negated placeholders. That matters because a target is decided in one pass up the decomposition,
 * while a single vertex needs a pass back down, along which the compiler has to guess.
 *
 * <pre>
 * f ∧ (reached(7) ∨ g ∧ reached(9))     is linear: 7 counts if f, and 9 if f ∧ g
 * reached(7) ∧ reached(9)               is not, but its negation is linear in the negated placeholders
 * </pre>
 */
public final class Linearity {
    /** Each target adds a gate for each vertex of a bag. */
    public static final int MAX_TARGETS = 4;

    /** A gate that is reached under many conditions is distributed once for each. This limits that, for each literal of the draft. */
    private static final int MAX_TERMS_PER_LITERAL = 2;

    /** The forms of a literal, as bits: linear in the placeholders, linear in their negations, and reading none. */
    private static final byte REACHED = 1;

    private static final byte MISSED = 2;
    private static final byte INDEPENDENT = 4 | REACHED | MISSED;

    private final Circuit circuit;
    private final Circuit.Builder gates;
    private final int[] roots;
    private final Budget budget;

    /** For each literal, the kinds of target that it is. */
    private final byte[] forms;

    /** Takes a conjunction of a vertex's placeholder, or its negation, with a literal that reads none. The source stands for no vertex. */
    public interface TermSink {
        void accept(int vertex, int condition);
    }

    /** Looks at some literals of the draft and what they read. Only the given vertices count as placeholders. */
    public Linearity(Draft draft, int[] roots, BitSet vertices, Budget budget) {
        int last = Arrays.stream(roots).max().orElse(Circuit.FALSE);
        this.circuit = draft.upTo(last);
        this.gates = draft.gates;
        this.roots = roots;
        this.budget = budget;
        forms = budget.bytes((last | 1) + 1L);
        for (int node = 0; node <= Circuit.node(last); node++) {
            if (circuit.isGate(node)) {
                classifyGate(node);
            } else {
                boolean placeholder =
                        node > 0 && Draft.isPlaceholder(circuit.variable(node)) && vertices.get(vertex(node));
                forms[2 * node] = placeholder ? REACHED : INDEPENDENT;
                forms[2 * node + 1] = placeholder ? MISSED : INDEPENDENT;
            }
            budget.tick(node);
        }
    }

    /** Returns whether a literal is linear in the placeholders, or reads none. */
    public boolean isLinear(int literal) {
        return (forms[literal] & REACHED) != 0;
    }

    /** Returns whether a literal is linear in the negated placeholders, or reads none. */
    public boolean isLinearInMissed(int literal) {
        return (forms[literal] & MISSED) != 0;
    }

    public boolean isIndependent(int literal) {
        return forms[literal] == INDEPENDENT;
    }

    /**
     * Distributes a linear literal into a disjunction of terms, in a time that depends on that literal alone. Returns false if shared gates
     * have made that too long.
     */
    public boolean forEachTerm(int literal, TermSink sink) {
        LongOpenHashSet seen = new LongOpenHashSet(2);
        IntArrayList stack = IntArrayList.of(literal, Circuit.TRUE);
        while (!stack.isEmpty() && seen.size() <= MAX_TERMS_PER_LITERAL * (long) forms.length) {
            int condition = stack.popInt();
            int term = stack.popInt();
            int node = Circuit.node(term);
            if (isIndependent(term)) {
                sink.accept(Network.SOURCE, gates.and(condition, term));
            } else if (!circuit.isGate(node)) {
                sink.accept(vertex(node), condition);
            } else if (seen.add(((long) term << Integer.SIZE) | condition)) {
                budget.tick(seen.size());
                boolean isConjunction = (circuit.kind(node) == Circuit.Kind.AND) != Circuit.isNegated(term);
                int[] inputs = IntStream.range(0, circuit.inputCount(node))
                        .map(i -> circuit.input(node, i) ^ (term & 1))
                        .toArray();
                int below = isConjunction
                        ? gates.and(
                                condition,
                                gates.and(Arrays.stream(inputs)
                                        .filter(this::isIndependent)
                                        .toArray()))
                        : condition;
                for (int input : inputs) {
                    if (!isConjunction || !isIndependent(input)) {
                        stack.add(input);
                        stack.add(below);
                    }
                }
            }
        }
        return stack.isEmpty();
    }

    /** Returns the nodes that the roots read and that are, or read, a placeholder. */
    public BitSet dependentNodes() {
        return descend(0);
    }

    /** Returns the vertices whose placeholders the roots read. */
    public BitSet vertices() {
        BitSet vertices = new BitSet();
        dependentNodes().stream().filter(node -> !circuit.isGate(node)).forEach(node -> vertices.set(vertex(node)));
        return vertices;
    }

    /**
     * Returns a few targets through which the roots read all their placeholders, or null if there are too many.
     *
     * @param images the number of each vertex in a graph of {@code size} vertices
     */
    @Nullable
    public List<Target> targets(boolean allowMissed, int[] images, int size) {
        int[] nodes = tops(REACHED);
        if (nodes.length > 1 && allowMissed) {
            int[] fewer = tops(REACHED | MISSED);
            nodes = fewer.length < nodes.length ? fewer : nodes;
        }
        return nodes.length > MAX_TARGETS
                ? null
                : Arrays.stream(nodes)
                        .mapToObj(node -> distribute(node, images, size))
                        .toList();
    }

    private int vertex(int node) {
        return Draft.index(circuit.variable(node));
    }

    /** One of a gate's literals is a disjunction of its inputs or of their negations, and the other is the opposite. */
    private void classifyGate(int gate) {
        int flip = circuit.kind(gate) == Circuit.Kind.AND ? 1 : 0;
        byte disjunction = INDEPENDENT;
        byte conjunction = INDEPENDENT;
        for (int i = 0; i < circuit.inputCount(gate); i++) {
            int disjunct = circuit.input(gate, i) ^ flip;
            if (forms[disjunct] != INDEPENDENT) {
                disjunction &= forms[disjunct];
                conjunction = conjunction == INDEPENDENT ? forms[Circuit.not(disjunct)] : 0;
            }
        }
        forms[2 * gate + flip] = disjunction;
        forms[2 * gate + 1 - flip] = conjunction;
    }

    private boolean has(int node, int form) {
        return ((forms[2 * node] | forms[2 * node + 1]) & form) != 0;
    }

    private int[] tops(int form) {
        return descend(form).stream().filter(node -> has(node, form)).toArray();
    }

    /** Returns the dependent nodes on the ways down from the roots, which end at the nodes of some form. */
    private BitSet descend(int form) {
        BitSet read = new BitSet();
        Arrays.stream(roots).filter(root -> forms[root] != INDEPENDENT).forEach(root -> read.set(Circuit.node(root)));
        for (int node = read.length() - 1; node > 0; node = read.previousSetBit(node - 1)) {
            for (int i = 0; !has(node, form) && i < circuit.inputCount(node); i++) {
                if (forms[circuit.input(node, i)] != INDEPENDENT) {
                    read.set(Circuit.node(circuit.input(node, i)));
                }
            }
        }
        return read;
    }

    /** Finds for each node, from the top down, the condition under which its linear literal makes the top one true. */
    private Target distribute(int top, int[] images, int size) {
        int form = has(top, REACHED) ? REACHED : MISSED;
        int[] ofVertices = budget.ints(size);
        int otherwise = Circuit.FALSE;
        try (Budget scope = budget.scope()) {
            int[] conditions = scope.ints(top + 1L);
            conditions[top] = Circuit.TRUE;
            for (int node = top; node > 0; node--) {
                if (conditions[node] != Circuit.FALSE && circuit.isGate(node)) {
                    otherwise = gates.or(otherwise, passDown(node, linearLiteral(node, form) & 1, conditions));
                } else if (conditions[node] != Circuit.FALSE) {
                    ofVertices[images[vertex(node)]] = gates.or(ofVertices[images[vertex(node)]], conditions[node]);
                }
                budget.tick(node);
            }
        }
        return new Target(linearLiteral(top, form), form == MISSED, ofVertices, otherwise);
    }

    private int linearLiteral(int node, int form) {
        return (forms[2 * node] & form) != 0 ? 2 * node : 2 * node + 1;
    }

    /** Passes a gate's condition to its dependent inputs. Returns when its other inputs alone make the top true. */
    private int passDown(int gate, int flip, int[] conditions) {
        boolean isConjunction = (circuit.kind(gate) == Circuit.Kind.AND) == (flip == 0);
        int[] others = IntStream.range(0, circuit.inputCount(gate))
                .map(i -> circuit.input(gate, i) ^ flip)
                .filter(input -> forms[input] == INDEPENDENT)
                .toArray();
        int joined = gates.and(conditions[gate], isConjunction ? gates.and(others) : gates.or(others));
        for (int i = 0; i < circuit.inputCount(gate); i++) {
            int input = circuit.input(gate, i);
            if (forms[input] != INDEPENDENT) {
                conditions[Circuit.node(input)] =
                        gates.or(conditions[Circuit.node(input)], isConjunction ? joined : conditions[gate]);
            }
        }
        return isConjunction ? Circuit.FALSE : joined;
    }
}
