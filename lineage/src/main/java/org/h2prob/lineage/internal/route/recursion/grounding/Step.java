package org.h2prob.lineage.internal.route.recursion.grounding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Gates;

/**
 * The recursive rules, compiled to nested loops that take one tuple and list those that follow from it.
 *
 * <p>Joining whole tables round by round would cost the size of the tables in each round, and a chain has as many rounds
 * as rows. Here each goal is a stage that takes the label of the match so far, reads and writes an array of values, and
 * calls the next stage once for each way to go on. Views that depend on the tuple are unfolded in place.
 */
final class Step {
    private static final int BYTES_PER_GOAL = 512;

    private final Sources sources;
    private final Gates gates;
    private final Recursion.Self self;
    private final IntConsumer first;

    /** The value in each slot. Every use of a rule has slots of its own. */
    private int[] values = {};

    private int slotCount;
    private int[][] given = {};
    private int givenRow = Tuples.ABSENT;
    private boolean hasReadGiven;

    /** Takes what a step derives. */
    interface Sink {
        /** Takes the tuple that has {@code values[slots[i]]} in column i, and the label under which it follows. */
        void accept(int[] values, int[] slots, int label);
    }

    /** A goal that still lacks the stage after it. */
    private interface Stage extends UnaryOperator<IntConsumer> {}

    Step(View rules, Recursion.Self self, Sources sources, Sink sink) {
        this.sources = sources;
        this.gates = sources.gates();
        this.self = self;
        int[] head = newSlots(rules.arity());
        Stage stage = unfold(rules, head, new BitSet());
        values = new int[slotCount];
        first = stage.apply(label -> {
            if (hasReadGiven || givenRow == Tuples.ABSENT) {
                sink.accept(values, head, label);
            }
        });
    }

    /** Lists the tuples that follow from one row of the given columns. */
    void from(int[][] columns, int row) {
        given = columns;
        givenRow = row;
        first.accept(Circuit.TRUE);
    }

    /** Lists the tuples that follow from none, as a branch of a union that does not read the recursion gives. */
    void fromNothing() {
        from(given, Tuples.ABSENT);
    }

    private int[] newSlots(int count) {
        slotCount += count;
        return IntStream.range(slotCount - count, slotCount).toArray();
    }

    private Stage unfold(View view, int[] slots, BitSet bound) {
        List<Stage> rules =
                view.rules().stream().map(rule -> unfold(rule, slots, bound)).toList();
        return next -> {
            IntConsumer[] branches =
                    rules.stream().map(rule -> rule.apply(next)).toArray(IntConsumer[]::new);
            return label -> {
                for (IntConsumer branch : branches) {
                    branch.accept(label);
                }
            };
        };
    }

    private Stage unfold(Rule rule, int[] outer, BitSet boundOutside) {
        // Shared views are unfolded once for each use, which can be exponentially often.
        sources.budget()
                .reserve(BYTES_PER_GOAL * (rule.goals().size() + 1L)
                        + (long) Integer.BYTES * rule.domains().length
                        + slotCount / Byte.SIZE);
        sources.tick();
        int[] slots = newSlots(rule.domains().length);
        BitSet bound = (BitSet) boundOutside.clone();
        List<Stage> stages = new ArrayList<>();
        for (int column = 0; column < outer.length; column++) {
            if (outer[column] != Goal.NONE && boundOutside.get(outer[column])) {
                stages.add(assign(outer[column], slots[rule.head()[column]], bound));
            }
        }
        List<Goal> waiting = new ArrayList<>();
        rule.goals().forEach(goal -> waiting.add(goal.rename(variable -> slots[variable])));
        while (!waiting.isEmpty()) {
            Goal goal = waiting.stream()
                    .filter(candidate -> Arrays.stream(candidate.needs()).allMatch(bound::get))
                    .min(Comparator.comparing(candidate -> turn(candidate, waiting, bound)))
                    .orElseThrow(() -> new IllegalStateException("A goal of " + self.name() + " has an unbound input"));
            waiting.remove(goal);
            stages.add(stage(goal, slot -> rule.domains()[slot - slots[0]], bound));
            Arrays.stream(goal.variables()).filter(slot -> slot != Goal.NONE).forEach(bound::set);
        }
        for (int column = 0; column < outer.length; column++) {
            if (outer[column] != Goal.NONE && !boundOutside.get(outer[column])) {
                stages.add(assign(slots[rule.head()[column]], outer[column], bound));
            }
        }
        return next -> {
            IntConsumer chain = next;
            for (int i = stages.size() - 1; i >= 0; i--) {
                chain = stages.get(i).apply(chain);
            }
            return chain;
        };
    }

    /** When a goal is evaluated, of those whose inputs are bound. The earliest goes first. */
    private enum Turn {
        /** An atom that reads the given tuple. */
        RECURSION,
        TEST,

        /** An atom, or the negation of one, all of whose variables are bound. */
        LOOK_UP,

        /** A constant, or a function that makes a key, as in {@code m.t = c.t + 1}. Its join would else try every row. */
        KEY,
        JOIN_ON_KEY,

        /** A function whose value another goal needs. */
        OPERAND,
        JOIN_WITHOUT_KEY,

        /** A function that only the head reads. It comes after all tests, since those may be there to avoid its errors. */
        RESULT
    }

    private static Turn turn(Goal goal, List<Goal> waiting, BitSet bound) {
        if (goal instanceof Goal.Call call && call.result() != Goal.NONE) {
            List<Goal> readers = waiting.stream()
                    .filter(other -> !other.equals(goal)
                            && Arrays.stream(other.variables()).anyMatch(slot -> slot == call.result()))
                    .toList();
            if (call.arguments().length == 0 || readers.stream().anyMatch(Goal.Atom.class::isInstance)) {
                return Turn.KEY;
            }
            return readers.isEmpty() && !bound.get(call.result()) ? Turn.RESULT : Turn.OPERAND;
        }
        if (!(goal instanceof Goal.Atom atom)) {
            return goal instanceof Goal.Absent ? Turn.LOOK_UP : Turn.TEST;
        }
        if (atom.relation().isRecursive()) {
            return Turn.RECURSION;
        }
        IndexJoin.Pattern pattern = IndexJoin.Pattern.of(atom.variables(), bound);
        if (pattern.columns().length == 0) {
            return Turn.LOOK_UP;
        }
        return pattern.keyColumns().length > 0 ? Turn.JOIN_ON_KEY : Turn.JOIN_WITHOUT_KEY;
    }

    private Stage stage(Goal goal, IntUnaryOperator domainOfSlot, BitSet bound) {
        if (goal instanceof Goal.Atom atom) {
            Stage join = join(atom.relation(), atom.variables(), bound);
            IndexJoin.Pattern pattern = IndexJoin.Pattern.of(atom.variables(), bound);
            return pattern.columns().length > 0 || atom.relation().isRecursive()
                    ? join
                    : exists(join, pattern.keySlots(), false);
        }
        if (goal instanceof Goal.Absent absent) {
            return exists(join(absent.relation(), absent.variables(), bound), absent.needs(), true);
        }
        if (goal instanceof Goal.Call call) {
            return call(call, call.result() != Goal.NONE && !bound.get(call.result()));
        }
        if (goal instanceof Goal.Comparison comparison) {
            int domain = domainOfSlot.applyAsInt(comparison.left());
            return test(
                    () -> holds(comparison.operator(), domain, values[comparison.left()], values[comparison.right()]));
        }
        int slot = ((Goal.NotNull) goal).variable();
        return next -> label -> {
            if (values[slot] != 0) {
                next.accept(label);
            }
        };
    }

    private Stage join(Relation relation, int[] slots, BitSet bound) {
        IndexJoin.Pattern pattern = IndexJoin.Pattern.of(slots, bound);
        if (relation.equals(self)) {
            return next -> label -> {
                if (givenRow != Tuples.ABSENT
                        && pattern.hasKey(given, givenRow, values)
                        && pattern.bind(given, givenRow, values)) {
                    hasReadGiven = true;
                    next.accept(label);
                    hasReadGiven = false;
                }
            };
        }
        if (relation instanceof View view && (view.hasInputs() || view.isRecursive() || isPlainUnion(view))) {
            return unfold(view, slots, bound);
        }
        return next -> new IndexJoin(sources, relation, pattern, values, next);
    }

    /** A key of such a view is a key of its scans, so it needs no table of its own. */
    private static boolean isPlainUnion(View view) {
        return view.isUnionOfScans()
                && view.rules().stream().flatMap(rule -> rule.goals().stream()).noneMatch(Goal.Call.class::isInstance);
    }

    /** Goes on once, under the condition that a join has a row or has none, which is worked out once for each key. */
    private Stage exists(Stage join, int[] keySlots, boolean negated) {
        return next -> {
            Tuples keys = new Tuples(keySlots.length, sources.budget());
            IntVector labels = new IntVector(sources.budget());
            IntConsumer collect = join.apply(labels::add);
            return label -> {
                int key = keys.add(values, keySlots);
                // The list holds the result for each earlier key, and above those the rows of this one.
                if (key == labels.size()) {
                    collect.accept(Circuit.TRUE);
                    int any = gates.or(labels.array(), key, labels.size());
                    labels.truncate(key);
                    labels.add(negated ? gates.not(any) : any);
                }
                int both = gates.and(label, labels.get(key));
                if (both != Circuit.FALSE) {
                    next.accept(both);
                }
            };
        };
    }

    private Stage call(Goal.Call call, boolean binds) {
        int[] slots = call.arguments();
        int[] arguments = new int[slots.length];
        return test(() -> {
            for (int i = 0; i < slots.length; i++) {
                arguments[i] = values[slots[i]];
            }
            int result = sources.database().apply(call.function(), arguments);
            if (binds) {
                values[call.result()] = result;
            }
            return call.result() == Goal.NONE ? result != 0 : values[call.result()] == result;
        });
    }

    private boolean holds(Goal.Operator operator, int domain, int left, int right) {
        return left != 0
                && right != 0
                && switch (operator) {
                    case DIFFERENT -> left != right;
                    case LESS -> sources.database().compare(domain, left, right) < 0;
                    case LESS_OR_EQUAL -> sources.database().compare(domain, left, right) <= 0;
                };
    }

    /** Copies a slot to another or, if that is bound already, tests that they are equal. */
    private Stage assign(int from, int to, BitSet bound) {
        if (bound.get(to)) {
            return test(() -> values[from] == values[to]);
        }
        bound.set(to);
        return next -> label -> {
            values[to] = values[from];
            next.accept(label);
        };
    }

    private static Stage test(BooleanSupplier condition) {
        return next -> label -> {
            if (condition.getAsBoolean()) {
                next.accept(label);
            }
        };
    }
}
