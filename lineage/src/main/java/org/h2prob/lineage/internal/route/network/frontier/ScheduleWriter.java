package org.h2prob.lineage.internal.route.network.frontier;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.lineage.internal.route.network.model.Causes;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.Verdicts;
import org.jspecify.annotations.Nullable;

/**
 * Writes a {@link Schedule} from items in order. A vertex or a variable gets a slot in a table when an item first needs it there, and
 * loses it as soon as all its items have been applied to that table.
 */
final class ScheduleWriter implements FactorOrder.Visitor {
    private static final int FREE = -1;

    /** How the number of states grows with each vertex, as measured on grids. */
    private static final double PARTITIONS_PER_VERTEX = 3;

    private static final double PREORDERS_PER_VERTEX = 8;

    private final Causes causes;
    private final Network network;
    private final IntVector steps;
    private final IntVector lists;
    private final int valueBits;

    /** <em>Members</em> are the vertices, and after those the variables. For each, how many of its items are still to come. */
    private final int[] waiting;

    /** For each member, the number of open tables that have it. */
    private final int[] holders;

    /** The number of marks of each flag, and last that of the arcs from the source. */
    private final int[] totals = new int[Verdicts.MAX_FLAGS + 1];

    private final List<Layout> stack = new ArrayList<>();
    private final IntArrayList members = new IntArrayList();
    private final double[] statesBySlots = new double[Frontier.MAX_SLOTS + 2];
    private Layout top = new Layout();
    private int depth;
    private int slots;
    private double exactWork;
    private boolean fits = true;

    /** Which member has each slot of one table. */
    private static final class Layout {
        final IntArrayList vertices = new IntArrayList();
        final IntArrayList variables = new IntArrayList();
        final int[] seen = new int[Verdicts.MAX_FLAGS + 1];
        int unseen;
        int vertexCount;
        int variableCount;
    }

    private ScheduleWriter(Causes causes, Budget budget) {
        this.causes = causes;
        network = causes.network;
        steps = new IntVector(budget);
        steps.reserve(Schedule.STRIDE * ((long) network.itemCount() + network.vertexCount() + 2));
        lists = new IntVector(budget);
        int values = IntStream.range(0, causes.variableCount())
                .map(causes::valueCount)
                .max()
                .orElse(2);
        valueBits = Integer.SIZE - Integer.numberOfLeadingZeros(values - 1);
        waiting = budget.ints((long) network.vertexCount() + causes.variableCount());
        holders = budget.ints(waiting.length);
        for (int item = 0; item < network.itemCount(); item++) {
            if (!causes.isCoupledWithPrevious(item)) {
                listMembers(item);
                for (int i = 0; i < members.size(); i++) {
                    waiting[members.getInt(i)]++;
                }
                count(item, totals);
            }
            budget.tick(item);
        }
        Arrays.setAll(
                statesBySlots,
                count -> Math.pow(causes.isTwoWay() ? PARTITIONS_PER_VERTEX : PREORDERS_PER_VERTEX, count));
        stack.add(top);
        noteUnseen();
    }

    /** Returns null if a table would have more vertices or variables than a state has room for. */
    static @Nullable Schedule write(NetworkGraph graph, Elimination order, Budget budget) {
        ScheduleWriter writer = new ScheduleWriter(graph.causes, budget);
        FactorOrder.walk(graph, order, writer, budget);
        return writer.fits
                ? new Schedule(
                        graph.causes,
                        writer.steps,
                        writer.lists,
                        writer.slots,
                        writer.valueBits,
                        order.width(),
                        writer.exactWork)
                : null;
    }

    @Override
    public void open() {
        if (++depth == stack.size()) {
            stack.add(new Layout());
        }
        top = stack.get(depth);
        top.vertices.clear();
        top.variables.clear();
        top.vertexCount = 0;
        top.variableCount = 0;
        Arrays.fill(top.seen, 0);
        noteUnseen();
        write(Schedule.Op.OPEN, 0, 0, 0, lists.size());
    }

    @Override
    public void apply(int item) {
        listMembers(item);
        for (int i = 0; i < members.size() && fits; i++) {
            int member = members.getInt(i);
            if (slotOf(member) == FREE) {
                int slot = admit(member);
                if (isVariable(member)) {
                    write(Schedule.Op.DRAW, slot, 0, member - network.vertexCount(), lists.size());
                }
            }
            waiting[member]--;
        }
        if (!fits) {
            return;
        }
        int start = lists.size();
        if (causes.readsVariables(item)) {
            int[] conjuncts = causes.shared(item);
            Arrays.stream(conjuncts).forEach(this::writeCondition);
            writeEntry(Schedule.AND, conjuncts.length, 0);
            writeEntry(Schedule.END, 0, 0);
        }
        if (count(item, top.seen)) {
            noteUnseen();
        }
        int tail = network.tail(item) == Network.SOURCE ? Schedule.SOURCE : slotOf(network.tail(item));
        write(Schedule.Op.APPLY, tail, network.isEdge(item) ? slotOf(network.head(item)) : 0, item, start);
        dismissFinished();
    }

    /**
     * The list has the number of vertices, and for each its slot above and below. Then it has the number of variables, and for each its
     * two positions and, if it was in both tables, itself or else {@link #FREE}.
     */
    @Override
    public void join() {
        Layout upper = top;
        top = stack.get(--depth);
        members.clear();
        int start = lists.size();
        for (IntArrayList held : List.of(upper.vertices, upper.variables)) {
            int counter = lists.size();
            lists.add(0);
            for (int slot = 0; slot < held.size() && fits; slot++) {
                int member = held.getInt(slot);
                if (member != FREE) {
                    boolean isShared = slotOf(member) != FREE;
                    holders[member]--;
                    members.add(member);
                    lists.set(counter, lists.get(counter) + 1);
                    lists.add(slot);
                    lists.add(isShared ? slotOf(member) : admit(member));
                    if (isVariable(member)) {
                        lists.add(isShared ? member - network.vertexCount() : FREE);
                    }
                }
            }
        }
        Arrays.setAll(top.seen, counter -> top.seen[counter] + upper.seen[counter]);
        noteUnseen();
        if (fits) {
            write(Schedule.Op.JOIN, 0, 0, 0, start);
            exactWork += Tuning.WORK_PER_NETWORK_STATE * states(top) * states(upper) / 4;
            dismissFinished();
        }
    }

    private void listMembers(int item) {
        members.clear();
        if (network.tail(item) != Network.SOURCE) {
            members.add(network.tail(item));
        }
        if (network.isEdge(item)) {
            members.add(network.head(item));
        }
        if (causes.readsVariables(item)) {
            causes.forEachVariable(item, variable -> {
                if (!members.contains(network.vertexCount() + variable)) {
                    members.add(network.vertexCount() + variable);
                }
            });
        }
    }

    /** Counts a mark, or an arc from the source. Returns whether the item is one. */
    private boolean count(int item, int[] counts) {
        if (network.kind(item) == Network.Kind.MARK) {
            counts[network.head(item)]++;
            return true;
        }
        boolean isSeed = network.isEdge(item) && network.tail(item) == Network.SOURCE;
        counts[Verdicts.MAX_FLAGS] += isSeed ? 1 : 0;
        return isSeed;
    }

    private void noteUnseen() {
        top.unseen = 0;
        for (int counter = 0; counter < totals.length; counter++) {
            top.unseen |= top.seen[counter] < totals[counter] ? 1 << counter : 0;
        }
    }

    private boolean isVariable(int member) {
        return member >= network.vertexCount();
    }

    private IntArrayList heldWith(int member) {
        return isVariable(member) ? top.variables : top.vertices;
    }

    private int slotOf(int member) {
        return heldWith(member).indexOf(member);
    }

    private int admit(int member) {
        IntArrayList held = heldWith(member);
        int slot = held.indexOf(FREE);
        if (slot < 0) {
            slot = held.size();
            held.add(FREE);
        }
        held.set(slot, member);
        holders[member]++;
        countMember(member, 1);
        slots = Math.max(slots, top.vertices.size());
        fits &= slots <= Frontier.MAX_SLOTS && top.variables.size() * valueBits <= Transitions.VARIABLE_BITS;
        return slot;
    }

    private void countMember(int member, int change) {
        if (isVariable(member)) {
            top.variableCount += change;
        } else {
            top.vertexCount += change;
        }
    }

    private void dismissFinished() {
        for (int i = 0; i < members.size(); i++) {
            int member = members.getInt(i);
            if (waiting[member] == 0 && holders[member] == 1) {
                int slot = slotOf(member);
                heldWith(member).set(slot, FREE);
                holders[member] = 0;
                write(
                        isVariable(member) ? Schedule.Op.DISCARD : Schedule.Op.FORGET,
                        slot,
                        0,
                        member - network.vertexCount(),
                        lists.size());
                countMember(member, -1);
            }
        }
    }

    private void writeCondition(int literal) {
        Circuit circuit = network.conditions.circuit;
        int node = Circuit.node(literal);
        if (circuit.isGate(node)) {
            for (int i = 0; i < circuit.inputCount(node); i++) {
                writeCondition(circuit.input(node, i));
            }
            writeEntry(
                    circuit.kind(node) == Circuit.Kind.AND ? Schedule.AND : Schedule.OR, circuit.inputCount(node), 0);
        } else {
            int fact = circuit.variable(node);
            writeEntry(Schedule.TEST, slotOf(network.vertexCount() + causes.variableOf(fact)), causes.valueOf(fact));
        }
        if (Circuit.isNegated(literal)) {
            writeEntry(Schedule.NOT, 0, 0);
        }
    }

    private void writeEntry(int kind, int first, int second) {
        lists.add(kind);
        lists.add(first);
        lists.add(second);
    }

    @SuppressWarnings("EnumOrdinal") // Steps are ints, so that there is no object for each.
    private void write(Schedule.Op op, int first, int second, int operand, int listStart) {
        steps.add(op.ordinal() | (first << Byte.SIZE) | (second << (2 * Byte.SIZE)) | (top.unseen << (3 * Byte.SIZE)));
        steps.add(operand);
        steps.add(listStart);
        exactWork += Tuning.WORK_PER_NETWORK_STATE * states(top);
    }

    /** A variable is taken to add as many states as half a vertex. */
    private double states(Layout table) {
        return statesBySlots[Math.min(statesBySlots.length - 1, table.vertexCount + table.variableCount / 2)];
    }
}
