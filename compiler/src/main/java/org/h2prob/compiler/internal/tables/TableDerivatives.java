package org.h2prob.compiler.internal.tables;

import java.util.ArrayDeque;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.States;
import org.h2prob.compiler.internal.program.Wiring;

/**
 * The derivative of a program's weight by that of every literal, with no circuit recorded: each product is applied
 * transposed, from the last bag to the first.
 *
 * <p>They are those of the smooth d-SDNNF, so where weights are probabilities, the derivative by a literal is the
 * probability of the function given that literal. Both are 0 for a variable that the program does not read.
 */
public final class TableDerivatives {
    private final BagProgram program;
    private final LeafWeights weights;
    private final Arithmetic arithmetic;
    private final double[] byLiteral;
    private final ArrayDeque<Adjoint> stack = new ArrayDeque<>();
    private double holds;

    private boolean isOfNegation;

    /** 1 if the result is the weight accepted, and 0 if it is that of the others. */
    private double byAccepted;

    /** Whose derivatives are wanted. The negation needs weights that sum to 1 for each variable. */
    public enum Side {
        FUNCTION,
        /** The function, or its negation if that is far less likely and so keeps more digits of a difference. */
        RARER
    }

    private TableDerivatives(BagProgram program, LeafWeights weights, Budget budget) {
        this.program = program;
        this.weights = weights;
        arithmetic = weights.arithmetic;
        byLiteral = budget.doubles(weights.literalCount());
    }

    /** Weights need not sum to 1 if the function is a conjunction, and reads each such variable twice. */
    public static TableDerivatives of(BagProgram program, Weights weights, Side side, Allowance allowance) {
        LeafWeights leaves = new LeafWeights(program.binding().leaves(), weights, allowance.budget());
        int variables = program.binding().leaves().variableCount();
        boolean hasZero =
                IntStream.range(0, variables).anyMatch(v -> weights.present()[v] == 0 || weights.absent()[v] == 0);
        return new TableDerivatives(program, leaves, allowance.budget()).run(side, hasZero, allowance);
    }

    /** As {@link #of}, modulo a prime below 2^26. */
    public static TableDerivatives modulo(int prime, BagProgram program, Weights residues, Allowance allowance) {
        LeafWeights leaves =
                new LeafWeights(program.binding().leaves(), residues, Arithmetic.residues(prime), allowance.budget());
        return new TableDerivatives(program, leaves, allowance.budget()).run(Side.FUNCTION, true, allowance);
    }

    /** Returns the weight of the function, whichever side was derived. */
    public double holds() {
        return holds;
    }

    public boolean isOfNegation() {
        return isOfNegation;
    }

    public boolean canUnderflow() {
        return weights.canUnderflow(program);
    }

    /** Takes a literal of an {@link Nnf}. */
    public double byLiteral(int literal) {
        return byLiteral[2 * Nnf.variable(literal) + (Nnf.isPositive(literal) ? 0 : 1)];
    }

    private TableDerivatives run(Side side, boolean keepsZeros, Allowance allowance) {
        try (BackwardRun run = new BackwardRun(program, weights, keepsZeros, allowance)) {
            WeightTable root = run.forward(Tuning.PASSES_FOR_DERIVATIVES);
            boolean negated = program.binding().negated();
            holds = negated ? root.undecided : root.accepted;
            isOfNegation = side == Side.RARER && holds > Tuning.NEARLY_SURE;
            byAccepted = negated == isOfNegation ? 1 : 0;
            Adjoint last = new Adjoint(States.START, new double[1]);
            last.undecided = 1 - byAccepted;
            stack.push(last);
            run.backward(new Transposition());
        }
        weights.passDown(byLiteral);
        return this;
    }

    private final class Transposition implements BackwardRun.Visitor {
        @Override
        public void step(int bag, BackwardRun.Bag done) {
            Wiring wiring = program.wiring(bag);
            Adjoint adjoint = stack.getFirst();
            double[] byGuard = transpose(wiring, done, adjoint);
            // What has passed the step by holds under either value of each of its variables.
            double passing = arithmetic.addProduct(
                    byAccepted * done.leftAccepted(), adjoint.undecided, wiring.isClosed() ? 0 : done.leftUndecided());
            for (int i = 0; i < 2 * wiring.variableCount; i++) {
                add(byLiteral, program.literal(bag, i >> 1) ^ (i & 1), passing, 1);
            }
            int[] guards = program.cache().moves(wiring).guards;
            for (int guard = byGuard.length - 1; guard > 1; guard--) {
                for (int value = 0; value < 2 && byGuard[guard] != 0; value++) {
                    int literal = program.literal(bag, guards[3 * guard]) ^ (1 - value);
                    int child = guards[3 * guard + 1 + value];
                    add(byLiteral, literal, byGuard[guard], done.factors()[child]);
                    add(byGuard, child, byGuard[guard], weights.of(literal));
                }
            }
        }

        @Override
        public void join(int bag, BackwardRun.Bag done) {
            Adjoint large = stack.pop();
            Adjoint small = new Adjoint(done.factorStates(), transpose(program.wiring(bag), done, large));
            double carried = large.undecided;
            Adjoint left = done.intoRight() ? small : large;
            Adjoint right = done.intoRight() ? large : small;
            left.undecided = arithmetic.addProduct(byAccepted * done.rightAccepted(), carried, done.rightUndecided());
            right.undecided = arithmetic.addProduct(byAccepted * done.leftAccepted(), carried, done.leftUndecided());
            stack.push(left);
            stack.push(right);
        }

        @Override
        public void open() {
            stack.pop();
        }

        /** Above a closed bag the undecided weight is the table's sum, so its derivative goes to every state. */
        private double[] transpose(Wiring wiring, BackwardRun.Bag done, Adjoint adjoint) {
            double byEveryState = wiring.isClosed() ? adjoint.undecided : 0;
            adjoint.undecided -= byEveryState;
            return done.product().transpose(adjoint, byEveryState, byAccepted);
        }

        private void add(double[] sums, int index, double a, double b) {
            sums[index] = arithmetic.addProduct(sums[index], a, b);
        }
    }
}
