package org.h2prob.compiler.internal.questions;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/**
 * Lists the models that weigh more than 0, the heaviest first.
 *
 * <p>One pass in the (max, +) semiring of logarithms finds each gate's best element. Any model is then the best one
 * but for some <em>detours</em>, gates at which it takes another element and loses a known amount, as in Eppstein,
 * "Finding the k Shortest Paths". Without its last detour, a model is a better one: its parent. A best-first search of
 * that tree queues only a model's best child and next sibling, so a model costs two descents and constant memory.
 */
public final class BestModels extends Semiring implements Cursor {
    private static final int BYTES_PER_MODEL = 56;
    private static final int NONE = -1;

    /** A model as its parent and one more detour. The best model has no parent. */
    private record Model(@Nullable Model parent, int gate, int element, double loss) {}

    private final Nnf nnf;
    private final Budget budget;
    private final double[] logs;
    private final Descent descent;
    private final PriorityQueue<Model> queue = new PriorityQueue<>(Comparator.comparingDouble(Model::loss));

    public BestModels(Nnf nnf, Weights weights, Budget budget) {
        this.nnf = nnf;
        this.budget = budget;
        this.logs = budget.doubles(nnf.size());
        this.descent = new Descent(nnf, budget);
        Arrays.fill(logs, Double.NEGATIVE_INFINITY);
        for (int literal = Nnf.literal(0, true); literal < nnf.firstGate(); literal += 2) {
            // Relative to each variable's better literal, sums stay small and keep the digits that tell models apart.
            double better = Math.max(weights.of(literal), weights.of(literal ^ 1));
            logs[literal] = relativeLog(weights.of(literal), better);
            logs[literal ^ 1] = relativeLog(weights.of(literal ^ 1), better);
        }
        evaluate(nnf, nnf.root(), budget);
        if (!isZero(nnf.root())) {
            queue.add(new Model(null, NONE, NONE, 0));
        }
    }

    @Override
    public int @Nullable [] next() {
        Model model = queue.poll();
        if (model == null) {
            return null;
        }
        Model parent = model.parent();
        if (parent != null) {
            visit(parent, loss(model.gate(), model.element()), model.element());
        }
        return visit(model, Double.NEGATIVE_INFINITY, NONE);
    }

    /** Returns a model's true variables, and queues its first child after this one, by loss and then by element. */
    private int[] visit(Model model, double afterLoss, int afterElement) {
        Visit visit = new Visit(model, afterLoss, afterElement);
        int[] variables = descent.model(visit);
        if (visit.childElement != NONE) {
            budget.reserve(BYTES_PER_MODEL);
            queue.add(new Model(model, visit.childGate, visit.childElement, model.loss() + visit.childLoss));
        }
        return variables;
    }

    /** Follows a model's detours, then takes best elements and looks among the others for a child. */
    private final class Visit implements IntUnaryOperator {
        private final Deque<Model> detours = new ArrayDeque<>();
        private final double afterLoss;
        private final int afterElement;
        private int childGate = NONE;
        private int childElement = NONE;
        private double childLoss = Double.POSITIVE_INFINITY;

        Visit(Model model, double afterLoss, int afterElement) {
            this.afterLoss = afterLoss;
            this.afterElement = afterElement;
            for (Model detour = model; detour != null && detour.gate() != NONE; detour = detour.parent()) {
                detours.push(detour);
            }
        }

        @Override
        public int applyAsInt(int gate) {
            Model detour = detours.peek();
            if (detour != null && detour.gate() == gate) {
                return detours.pop().element();
            }
            int best = NONE;
            for (int element = nnf.start(gate), end = nnf.end(gate); element < end; element++) {
                double loss = loss(gate, element);
                if (loss == 0 && best == NONE) {
                    best = element;
                } else if (detour == null
                        && precedes(loss, element, childLoss, childElement)
                        && precedes(afterLoss, afterElement, loss, element)) {
                    childGate = gate;
                    childElement = element;
                    childLoss = loss;
                }
            }
            return best;
        }
    }

    private static boolean precedes(double loss, int element, double otherLoss, int otherElement) {
        return loss < otherLoss || (loss == otherLoss && element < otherElement);
    }

    private double loss(int gate, int element) {
        return logs[gate] - (logs[nnf.left(element)] + logs[nnf.right(element)]);
    }

    private static double relativeLog(double weight, double better) {
        if (weight == 0) {
            return Double.NEGATIVE_INFINITY;
        }
        return weight == better ? 0 : Math.log(weight / better);
    }

    @Override
    boolean isZero(int slot) {
        return logs[slot] == Double.NEGATIVE_INFINITY;
    }

    @Override
    void setOne(int slot) {
        logs[slot] = 0;
    }

    @Override
    void addProduct(int target, int a, int b) {
        double log = logs[a] + logs[b];
        if (log > logs[target]) {
            logs[target] = log;
        }
    }
}
