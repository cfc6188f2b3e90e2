package org.h2prob.compiler.internal.questions;

import java.util.SplittableRandom;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/** Draws models in proportion to their weights: each gate on the way down picks an element by its weighted count. */
public final class Sampling implements Cursor {
    private final Nnf nnf;
    private final ExtendedReals counts;
    private final Descent descent;
    private final SplittableRandom random;

    public Sampling(Nnf nnf, Weights weights, long seed, Budget budget) {
        this.nnf = nnf;
        this.counts = new ExtendedReals(nnf.size(), budget);
        this.descent = new Descent(nnf, budget);
        this.random = new SplittableRandom(seed);
        counts.reset(nnf, weights);
        counts.evaluate(nnf, nnf.root(), budget);
    }

    @Override
    public int @Nullable [] next() {
        return counts.isZero(nnf.root()) ? null : descent.model(this::draw);
    }

    private int draw(int gate) {
        int chosen = nnf.start(gate);
        int end = nnf.end(gate);
        double left = end - chosen == 1 ? -1 : random.nextDouble();
        // If rounding leaves something over, the last possible element takes it.
        for (int element = chosen; element < end && left >= 0; element++) {
            double share = counts.share(nnf.left(element), nnf.right(element), gate);
            if (share > 0) {
                chosen = element;
                left -= share;
            }
        }
        return chosen;
    }
}
