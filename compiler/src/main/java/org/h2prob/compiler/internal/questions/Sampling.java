package org.h2prob.compiler.internal.questions;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/**
 * Draws models in proportion to their weights: each gate on the way down picks an element by its weighted count.
 *
 * <p>On a large circuit a descent mostly waits for memory, so several go down side by side and share what they load.
 * Each has its own random numbers, so the draws do not depend on how many those are.
 */
public final class Sampling implements Cursor {
    /** How many draws to expect of a reader who does not say. */
    public static final int A_FEW = 4;

    private static final int MAX_ABREAST = 16;

    private final Nnf nnf;
    private final ExtendedReals counts;
    private final SplittableRandom seeds;
    private final Descent[] descents;
    private final IntUnaryOperator[] draws;
    private int next;

    /** Prepares endless draws, of which about so many will be taken. */
    public Sampling(Nnf nnf, Weights weights, long seed, long expected, Budget budget) {
        this.nnf = nnf;
        this.counts = new ExtendedReals(nnf.size(), budget);
        this.seeds = new SplittableRandom(seed);
        this.descents = new Descent[(int) Math.max(1, Math.min(MAX_ABREAST, expected))];
        this.draws = new IntUnaryOperator[descents.length];
        budget.reserve((long) descents.length * nnf.variableCount() / 4);
        Arrays.setAll(descents, i -> new Descent(nnf, budget));
        counts.reset(nnf, weights);
        counts.evaluate(nnf, nnf.root(), budget);
    }

    @Override
    public int @Nullable [] next() {
        if (counts.isZero(nnf.root())) {
            return null;
        }
        if (next == 0) {
            descendAll();
        }
        int[] model = descents[next].model(draws[next]);
        next = (next + 1) % descents.length;
        return model;
    }

    private void descendAll() {
        for (int i = 0; i < draws.length; i++) {
            SplittableRandom random = seeds.split();
            draws[i] = gate -> draw(gate, random);
        }
        for (boolean unfinished = true; unfinished; ) {
            unfinished = false;
            for (int i = 0; i < draws.length; i++) {
                unfinished |= descents[i].advance(draws[i]);
            }
        }
    }

    private int draw(int gate, SplittableRandom random) {
        int first = nnf.start(gate);
        int last = nnf.end(gate) - 1;
        if (first == last) {
            return first;
        }
        double left = random.nextDouble();
        for (int element = first; element < last; element++) {
            left -= counts.share(nnf.left(element), nnf.right(element), gate);
            if (left < 0) {
                return element;
            }
        }
        // What is left over may be mere rounding, and goes to the last element that is possible.
        while (counts.isZero(nnf.left(last)) || counts.isZero(nnf.right(last))) {
            last--;
        }
        return last;
    }
}
