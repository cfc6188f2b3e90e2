package org.h2prob.compiler.internal.tables;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.Wiring;
import org.jspecify.annotations.Nullable;

/**
 * The heaviest model of a program, with no circuit recorded: a run that takes maxima in place of sums, and then, from
 * the last bag to the first, the entry that gave each maximum.
 */
public final class BestAssignment implements BackwardRun.Visitor {
    /** What a subtree's assignment must do, besides reaching a state, being accepted or staying undecided. */
    private static final long ANYTHING = -3;

    private final BagProgram program;
    private final LeafWeights weights;
    private final LongArrayList targets = new LongArrayList();
    private final BitSet required = new BitSet();

    private BestAssignment(BagProgram program, LeafWeights weights) {
        this.program = program;
        this.weights = weights;
    }

    /**
     * Returns the true variables of the heaviest model, or null if it weighs 0 or too little for a double.
     *
     * @param weights of which the larger is 1 for each variable
     */
    public static int @Nullable [] of(BagProgram program, Weights weights, Allowance allowance) {
        LeafWeights leaves =
                new LeafWeights(program.binding().leaves(), weights, Arithmetic.MAXIMA, allowance.budget());
        try (BackwardRun run = new BackwardRun(program, leaves, false, allowance)) {
            WeightTable root = run.forward(Tuning.PASSES_FOR_BEST_WORLD);
            boolean negated = program.binding().negated();
            if ((negated ? root.undecided : root.accepted) < LeafWeights.TINY) {
                return null;
            }
            BestAssignment best = new BestAssignment(program, leaves);
            best.targets.push(negated ? Product.ANY_STATE : Wiring.ACCEPTED);
            run.backward(best);
            return leaves.bestAssignment(best.required);
        }
    }

    @Override
    public void step(int bag, BackwardRun.Bag done) {
        long target = targets.topLong();
        if (passesBy(bag, done, target)) {
            return;
        }
        Product.Origin origin = done.product().bestOrigin(target);
        targets.set(targets.size() - 1, origin.state());
        int[] guards = program.cache().moves(program.wiring(bag)).guards;
        for (int guard = origin.factor(); guard > 1; ) {
            int literal = program.literal(bag, guards[3 * guard]);
            int low = guards[3 * guard + 1];
            int high = guards[3 * guard + 2];
            boolean value = weights.of(literal) * done.factors()[high] > weights.of(literal ^ 1) * done.factors()[low];
            required.set(value ? literal : literal ^ 1);
            guard = value ? high : low;
        }
    }

    @Override
    public void join(int bag, BackwardRun.Bag done) {
        long target = targets.popLong();
        if (passesBy(bag, done, target)) {
            push(target, target == Wiring.ACCEPTED ? ANYTHING : target);
        } else if (target == Wiring.ACCEPTED && done.leftUndecided() * done.rightAccepted() >= done.accepted()) {
            push(Product.ANY_STATE, Wiring.ACCEPTED);
        } else {
            Product.Origin origin = done.product().bestOrigin(target);
            long other = done.factorStates().values[origin.factor()];
            push(done.intoRight() ? other : origin.state(), done.intoRight() ? origin.state() : other);
        }
    }

    @Override
    public void open() {
        targets.popLong();
    }

    /** Returns whether the target was settled below the bag, so that its own variables are free. */
    private boolean passesBy(int bag, BackwardRun.Bag done, long target) {
        return target == ANYTHING
                || (target == Wiring.ACCEPTED && done.leftAccepted() >= done.accepted())
                || (target == Product.ANY_STATE && !program.wiring(bag).isClosed());
    }

    private void push(long left, long right) {
        targets.push(left);
        targets.push(right);
    }
}
