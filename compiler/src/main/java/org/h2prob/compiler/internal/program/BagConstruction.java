package org.h2prob.compiler.internal.program;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.cone.Cone;

/**
 * The construction of Theorem 3.3. It cuts a cone into a bag program, given its wires in the order of a walk over a tree of bags. Any order is right.
 *
 * <p>A node is live in a subtree from the first of its wires there until the subtree holds them all. While it has
 * inputs to come, it takes one bit: whether one so far was true. From its first reader on, it takes one for its value.
 * If that reader comes before the last input, the value is a guess, which is checked once all inputs are in; a variable
 * that belongs to another subtree is guessed likewise. These are the "almost-evaluations" of Theorem 3.3.
 *
 * <pre>{@code
 * The output reads g = a ∨ b. If the wires come in this order, then after each the state holds:
 * a → g        whether an input of g was true so far
 * g → output   that, and a guess for g, which also says whether the output is true
 * b → g        nothing: runs with a wrong guess are rejected, and those with a true output are accepted
 * }</pre>
 */
final class BagConstruction {
    /** From this many bits on, tables are large and small matrices matter more than few steps. */
    private static final int WIDE = 8;

    /** Variables and guesses: the most in a step on such a table if it may be sparse. */
    private static final int MAX_WIDE_CHOICES = 3;

    /** Nodes: a step on a dense table ends when it has touched this many, since each doubles its matrix. */
    private static final int MAX_TOUCHED = 5;

    /** Operations: a longer step is unlikely to come again, so it would gain nothing from the cache. */
    private static final int MAX_OPERATIONS = 512;

    private static final int NONE = -1;

    /** The fields of an entry, which is one live node of one subtree. */
    private static final int NODE = 0;

    private static final int VALUE = 1;
    private static final int SO_FAR = 2;
    private static final int INPUTS_LEFT = 3;
    private static final int READERS_LEFT = 4;
    private static final int LAST_STEP = 5;
    private static final int STRIDE = 6;

    private final Cone cone;
    private final Budget budget;
    private final int narrowChoices;
    private final BagProgram.Builder program;
    private final WiringBuilder wiring;

    /** Whether the order comes in bags, whose tables are likely to be dense. */
    private final boolean hasBags;

    /** The entries of all open subtrees; the current one's are from {@code base} to {@code top}. */
    private int[] entries = new int[16 * STRIDE];

    private int base;
    private int top;

    /** Where a node's entry is, valid if that is in the current subtree and names the node. */
    private final int[] places;

    private final BitSet owned = new BitSet();

    /** For each suspended subtree: its base, its bits and its {@code accepted}. */
    private final IntArrayList suspended = new IntArrayList();

    /** Whether an input of the output was true. That takes a bit only while a guess is open. */
    private int accepted = Circuit.FALSE;

    private boolean hasLongJoins;
    private boolean inJoin;
    private int bits;
    private int step;

    /** What the step under way has taken: wires, variables and guesses, and nodes that were live before it. */
    private int wires;

    private int choices;
    private int touched;

    BagConstruction(Cone cone, boolean hasBags, TransitionCache cache, Budget budget) {
        this.cone = cone;
        this.hasBags = hasBags;
        narrowChoices = cache.choicesPerStep();
        this.budget = budget;
        program = new BagProgram.Builder(cache, budget);
        wiring = new WiringBuilder(cache);
        places = budget.ints(cone.size);
        program.open();
        wiring.startStep(0);
    }

    /**
     * Lets a join also take the wires after it, up to the next variable or guess. Correlated gates then never have a
     * table of all pairs of states, but a dense table would pay for every bit that those wires touch.
     */
    BagConstruction forCorrelatedGates() {
        hasLongJoins = true;
        program.expectSparseTables();
        return this;
    }

    /** Adds a wire of a gate that is not a term. */
    void wire(int gate, int wire) {
        int input = cone.inputs[wire];
        int most = bits < WIDE ? narrowChoices : hasBags ? WiringBuilder.MAX_CHOICES : MAX_WIDE_CHOICES;
        boolean isFull =
                wiring.operationCount() > MAX_OPERATIONS || (hasBags && bits >= WIDE && touched >= MAX_TOUCHED);
        if (isFull
                || (inJoin && unknown(input >> 1) > 0)
                || (choices + Math.max(1, cone.termSizes[input >> 1]) > most && needsMore(input >> 1, most))) {
            endStep();
        }
        wires++;
        int value = read(input);
        if (gate == cone.output()) {
            accepted = wiring.or(accepted, value);
            return;
        }
        int entry = entry(gate);
        entries[entry + SO_FAR] = wiring.or(entries[entry + SO_FAR], value);
        entries[entry + INPUTS_LEFT]--;
        settle(entry);
    }

    /** Ends a bag. Narrow bags share a step. */
    void cut() {
        if (bits >= WIDE && (choices >= 2 || touched >= 3)) {
            endStep();
        }
    }

    /** Suspends the current subtree and starts another. */
    void open() {
        endStep();
        suspended.add(base);
        suspended.add(bits);
        suspended.add(accepted);
        base = top;
        bits = 0;
        accepted = Circuit.FALSE;
        program.open();
        wiring.startStep(0);
    }

    /** Joins the current subtree to the one last suspended. */
    void join() {
        endStep();
        int leftAccepted = suspended.popInt();
        wiring.startJoin(suspended.popInt(), bits);
        accepted = wiring.or(leftAccepted, wiring.fromRight(accepted));
        int middle = base;
        base = suspended.popInt();
        for (int entry = base; entry < middle; entry += STRIDE) {
            places[entries[entry + NODE]] = entry;
        }
        for (int right = middle; right < top; right += STRIDE) {
            int value = entries[right + VALUE];
            entries[right + VALUE] = value == NONE ? NONE : wiring.fromRight(value);
            entries[right + SO_FAR] = wiring.fromRight(entries[right + SO_FAR]);
            int left = find(entries[right + NODE]);
            if (left != right) {
                merge(left, right);
            }
        }
        inJoin = true;
        if (!hasLongJoins) {
            endBag();
        }
    }

    BagProgram finish() {
        endStep();
        assert top == 0 && suspended.isEmpty() : "the order has every wire and every join";
        return program.build(cone.binding);
    }

    private boolean needsMore(int node, int most) {
        int needed = unknown(node);
        return needed > 0 && choices + needed > most;
    }

    /** Returns a bound on the variables and guesses that reading a node adds. */
    private int unknown(int node) {
        if (!cone.isTerm(node)) {
            int entry = find(node);
            return entry == NONE || entries[entry + VALUE] == NONE ? 1 : 0;
        }
        int count = 0;
        for (int wire = cone.starts[node]; wire < cone.starts[node + 1]; wire++) {
            count += unknown(cone.inputs[wire] >> 1);
        }
        return count;
    }

    private int read(int literal) {
        int node = literal >> 1;
        int value = Circuit.FALSE;
        if (cone.isTerm(node)) {
            for (int wire = cone.starts[node]; wire < cone.starts[node + 1]; wire++) {
                value = wiring.or(value, read(cone.inputs[wire]));
            }
        } else if (cone.fanouts[node] == 1 && cone.isLeaf(node)) {
            value = variable(node);
        } else {
            int entry = entry(node);
            if (entries[entry + VALUE] == NONE) {
                choose(node, entry);
            }
            entries[entry + READERS_LEFT]--;
            value = entries[entry + VALUE];
        }
        return value ^ (literal & 1);
    }

    private void choose(int node, int entry) {
        if (cone.isLeaf(node) && !owned.get(node)) {
            owned.set(node);
            entries[entry + INPUTS_LEFT] = 0;
            entries[entry + VALUE] = variable(node);
        } else {
            choices++;
            entries[entry + VALUE] = wiring.guess();
            settle(entry);
        }
    }

    private int variable(int node) {
        choices++;
        program.addVariable(node);
        return wiring.variable();
    }

    /** Draws what follows from a gate's inputs so far: its value, or a check of the guess. */
    private void settle(int entry) {
        int value = entries[entry + VALUE];
        int soFar = entries[entry + SO_FAR];
        if (entries[entry + INPUTS_LEFT] > 0) {
            if (value != NONE) {
                wiring.reject(wiring.and(soFar, Circuit.not(value)));
            }
            return;
        }
        if (value == NONE) {
            entries[entry + VALUE] = soFar;
        } else {
            wiring.agree(value, soFar);
        }
        entries[entry + SO_FAR] = Circuit.FALSE;
    }

    private void merge(int left, int right) {
        int node = entries[left + NODE];
        boolean wasKnown = entries[left + INPUTS_LEFT] == 0 || entries[right + INPUTS_LEFT] == 0;
        if (entries[left + VALUE] == NONE) {
            entries[left + VALUE] = entries[right + VALUE];
        } else if (entries[right + VALUE] != NONE) {
            wiring.agree(entries[left + VALUE], entries[right + VALUE]);
        }
        entries[left + SO_FAR] = wiring.or(entries[left + SO_FAR], entries[right + SO_FAR]);
        entries[left + INPUTS_LEFT] += entries[right + INPUTS_LEFT] - inputs(node);
        entries[left + READERS_LEFT] += entries[right + READERS_LEFT] - cone.fanouts[node];
        entries[right + INPUTS_LEFT] = 0;
        entries[right + READERS_LEFT] = 0;
        if (!wasKnown) {
            settle(left);
        }
    }

    /** A leaf counts its variable as its one input. */
    private int inputs(int node) {
        return Math.max(1, cone.inputCount(node));
    }

    private int find(int node) {
        int entry = places[node];
        return entry >= base && entry < top && entries[entry + NODE] == node ? entry : NONE;
    }

    private int entry(int node) {
        int entry = find(node);
        if (entry != NONE) {
            touched += entries[entry + LAST_STEP] == step ? 0 : 1;
        } else {
            entry = top;
            top += STRIDE;
            entries = budget.grow(entries, top);
            places[node] = entry;
            entries[entry + NODE] = node;
            entries[entry + VALUE] = NONE;
            entries[entry + SO_FAR] = Circuit.FALSE;
            entries[entry + INPUTS_LEFT] = inputs(node);
            entries[entry + READERS_LEFT] = cone.fanouts[node];
        }
        entries[entry + LAST_STEP] = step;
        return entry;
    }

    private void endStep() {
        if (wires > 0 || inJoin) {
            endBag();
        }
    }

    /** Drops the nodes that are done, and makes the others the next state. */
    private void endBag() {
        boolean isClosed = true;
        int kept = base;
        for (int entry = base; entry < top; entry += STRIDE) {
            if (entries[entry + INPUTS_LEFT] == 0 && entries[entry + READERS_LEFT] == 0) {
                continue;
            }
            int value = entries[entry + VALUE];
            isClosed &= value == NONE || entries[entry + INPUTS_LEFT] == 0;
            places[entries[entry + NODE]] = kept;
            entries[kept + NODE] = entries[entry + NODE];
            entries[kept + VALUE] = value == NONE ? NONE : wiring.keep(value);
            entries[kept + SO_FAR] = wiring.keep(entries[entry + SO_FAR]);
            entries[kept + INPUTS_LEFT] = entries[entry + INPUTS_LEFT];
            entries[kept + READERS_LEFT] = entries[entry + READERS_LEFT];
            entries[kept + LAST_STEP] = step;
            kept += STRIDE;
        }
        top = kept;
        if (isClosed) {
            program.add(wiring.finishClosed(accepted));
            accepted = Circuit.FALSE;
        } else {
            accepted = wiring.keep(accepted);
            program.add(wiring.finishOpen());
        }
        bits = wiring.keptCount();
        wiring.startStep(bits);
        step++;
        inJoin = false;
        wires = 0;
        choices = 0;
        touched = 0;
    }
}
