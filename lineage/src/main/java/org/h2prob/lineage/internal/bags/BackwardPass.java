package org.h2prob.lineage.internal.bags;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2prob.compiler.Budget;

/**
 * Goes through a trace from its end, and finds the {@link Future} of every shape on the way.
 *
 * <p>Every live gate is a bit of the compiler's state, so this decides between k bits and several times k. It is exact,
 * at joins too, since it looks at how the data above really uses a gate, and not at what the query might yet need.
 */
final class BackwardPass {
    /** An operation with more programs than this finds the rest by hashing. */
    private static final int MAX_LISTED = 4;

    private final Budget budget;
    private final Map<IntList, Future> futures = new HashMap<>();
    private final Map<Code, Program.Body> bodiesByCode = new HashMap<>();
    private final Map<Use, Program> programs = new HashMap<>();
    private final List<Program.Body> bodies = new ArrayList<>();

    /** An event is a signal of its own, even where it decides the query. */
    private final Future event = new Future(new int[] {0, 1});

    private record Use(Operation operation, Future after) {}

    private record Code(Operation.Type type, IntList terms) {}

    private BackwardPass(Budget budget) {
        this.budget = budget;
    }

    /** Replaces each operation's number in the trace by that of a computation, and returns those. */
    static Program.Body[] run(Trace trace, Operations operations, Budget budget) {
        BackwardPass pass = new BackwardPass(budget);
        int[] last = new int[operations.get(trace.steps[trace.size - 1]).result.gateCount];
        Arrays.fill(last, 1, last.length, Future.DEAD);
        Future future = new Future(last);
        ArrayDeque<Future> lefts = new ArrayDeque<>();
        for (int i = trace.size - 1; i >= 0; i--) {
            if (trace.steps[i] == Trace.OPEN) {
                future = lefts.pop();
                continue;
            }
            Operation operation = operations.get(trace.steps[i]);
            Program program = pass.program(operation, future);
            trace.steps[i] = program.body.number();
            future = program.left;
            if (operation.type == Operation.Type.JOIN) {
                lefts.push(program.left);
                future = program.right;
            }
            budget.tick(i);
        }
        return pass.bodies.toArray(Program.Body[]::new);
    }

    private Program program(Operation operation, Future after) {
        int listed = 0;
        for (Program program = operation.programs; program != null; program = program.next, listed++) {
            if (program.after == after) {
                return program;
            }
        }
        if (listed == MAX_LISTED) {
            return programs.computeIfAbsent(new Use(operation, after), use -> reduce(operation, after));
        }
        Program program = reduce(operation, after);
        operation.programs = program;
        return program;
    }

    private Program reduce(Operation operation, Future after) {
        IntArrayList[] gathered = new IntArrayList[after.signalCount];
        Arrays.setAll(gathered, signal -> new IntArrayList());
        for (int gate = 0; gate < operation.terms.length; gate++) {
            int signal = after.signals[gate];
            if (signal != Future.DEAD) {
                gathered[Math.max(0, signal)].addElements(0, operation.terms[gate]);
            }
        }
        int[][] terms = Arrays.stream(gathered).map(Operation::simplify).toArray(int[][]::new);
        Future left = merge(terms, operation.leftGates, true);
        Future right = operation.type == Operation.Type.JOIN ? merge(terms, operation.rightGates, false) : event;
        int size = Arrays.stream(terms).mapToInt(signal -> signal.length + 8).sum();
        budget.reserve(200 + 8L * (size + operation.leftGates + operation.rightGates));
        if (size > 256) {
            budget.check();
        }
        return new Program(after, left, right, body(operation.type, terms, left.signalCount), operation.programs);
    }

    /** Merges the gates of one side that stand in the same terms of the same signals, and rewrites the terms. */
    private Future merge(int[][] terms, int gateCount, boolean isLeft) {
        IntArrayList[] uses = new IntArrayList[gateCount];
        Arrays.setAll(uses, gate -> new IntArrayList());
        for (int signal = 0; signal < terms.length; signal++) {
            for (int term : terms[signal]) {
                int own = isLeft ? Operation.left(term) : Operation.right(term);
                uses[own].add(Operation.term(signal, isLeft ? Operation.right(term) : Operation.left(term)));
            }
        }
        int[] signals = new int[gateCount];
        Map<IntList, Integer> byUses = new HashMap<>();
        for (int gate = 1; gate < gateCount; gate++) {
            if (uses[gate].isEmpty() || uses[gate].getInt(0) == 0) {
                signals[gate] = uses[gate].isEmpty() ? Future.DEAD : Future.DECISIVE;
            } else {
                signals[gate] = byUses.computeIfAbsent(uses[gate], key -> byUses.size() + 1);
            }
        }
        for (int signal = 0; signal < terms.length; signal++) {
            IntArrayList rewritten = new IntArrayList();
            for (int term : terms[signal]) {
                int own = signals[isLeft ? Operation.left(term) : Operation.right(term)];
                if (own != Future.DECISIVE) {
                    rewritten.add(
                            isLeft
                                    ? Operation.term(own, Operation.right(term))
                                    : Operation.term(Operation.left(term), own));
                }
            }
            terms[signal] = Operation.simplify(rewritten);
        }
        return futures.computeIfAbsent(IntArrayList.wrap(signals), key -> new Future(signals));
    }

    private Program.Body body(Operation.Type type, int[][] terms, int signalsBefore) {
        IntArrayList code = IntArrayList.of(signalsBefore);
        boolean readsEvent = false;
        boolean isIdentity = type != Operation.Type.JOIN && terms.length == signalsBefore && terms[0].length == 0;
        for (int signal = 0; signal < terms.length; signal++) {
            code.add(-1);
            code.addElements(code.size(), terms[signal]);
            for (int term : terms[signal]) {
                readsEvent |= type == Operation.Type.TAKE && Operation.right(term) != 0;
            }
            isIdentity &= signal == 0 || (terms[signal].length == 1 && terms[signal][0] == Operation.term(signal, 0));
        }
        Program.Body body = bodiesByCode.get(new Code(type, code));
        if (body == null) {
            body = new Program.Body(bodies.size(), type, terms, readsEvent, isIdentity);
            bodies.add(body);
            bodiesByCode.put(new Code(type, code), body);
        }
        return body;
    }
}
