package org.h2prob.compiler.internal.treewidth;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.number.Extended;
import org.h2prob.compiler.internal.questions.WeightedCount;
import org.h2prob.compiler.internal.questions.Weights;
import org.h2prob.compiler.internal.tape.Binding;
import org.h2prob.compiler.internal.tape.LeafWeights;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.compiler.internal.tape.Odds;
import org.h2prob.compiler.internal.tape.Recorder;
import org.h2prob.compiler.internal.tape.Structured;
import org.h2prob.compiler.internal.tape.Tape;
import org.h2prob.compiler.internal.tape.Weigher;

/** A tape with what its variables stand for: a Boolean function, ready to be weighed or recorded. */
public record BoundTape(Tape tape, Binding binding, String order) {
    /** Below this, underflow on the way may have cost a result its ninth digit. */
    private static final double TINY = 1e-295;

    /** Below this, a result is 0 as far as doubles go, whatever was lost on the way. */
    private static final double NEGLIGIBLE = 1e-312;

    public Layout layout() {
        return new Layout(order, tape.width(), tape.size(), tape.cost());
    }

    /** Returns the d-SDNNF, whose memory stays reserved unless the work is refused. */
    public Structured record(Limit limit, Budget budget) {
        Budget attempt = budget.scope();
        Structured recorded;
        try (attempt) {
            recorded = Recorder.run(tape, binding, limit, attempt);
        }
        Nnf nnf = recorded.nnf();
        budget.reserve(Integer.BYTES
                * (3L * nnf.elementCount()
                        + 2L * (nnf.size() - nnf.firstGate())
                        + 4L * recorded.vtree().size()));
        return recorded;
    }

    /**
     * Returns the probability. The tape is run on doubles, and recorded only if they turn out too short.
     *
     * @param belowDoubles whether a result that no double can hold must still be right
     */
    public Chance weigh(Weights weights, boolean belowDoubles, Limit limit, Budget budget) {
        try (Budget scope = budget.scope()) {
            LeafWeights leaves = new LeafWeights(binding.leaves(), weights, scope);
            Odds odds = Weigher.run(tape, binding, leaves, limit, scope);
            Extended holds = Extended.of(odds.holds());
            if (isDoubtful(odds.holds(), belowDoubles) && tape.leastWeight(binding, leaves) < TINY) {
                holds = WeightedCount.of(record(limit, scope).nnf(), weights, scope);
            }
            return new Chance(holds, odds.fails(), layout());
        }
    }

    static boolean isDoubtful(double result, boolean belowDoubles) {
        return result < TINY && (belowDoubles || result > NEGLIGIBLE);
    }
}
