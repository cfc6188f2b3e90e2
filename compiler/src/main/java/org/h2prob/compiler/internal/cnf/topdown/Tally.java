package org.h2prob.compiler.internal.cnf.topdown;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.function.IntFunction;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.nnf.Decisions;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/** What a {@link ClauseSearch} makes of the models that it goes through: their number, their weight, or a circuit. */
public interface Tally<V> {
    /** Returns the value of no model. */
    V zero();

    /** Returns the value of the one assignment to no variable. */
    V one();

    /** Takes values over different variables. */
    V times(V left, V right);

    /** Adds a variable that has this value in every model. */
    V withLiteral(int literal, V rest);

    /** Adds a variable that may have either value. */
    V withFree(int variable, V rest);

    V decide(int variable, V ifTrue, V ifFalse);

    /** Returns whether one model for a variable is enough. Such variables are decided last. */
    default boolean isHidden(int variable) {
        return false;
    }

    /** Counts models. */
    final class Count implements Tally<BigInteger> {
        @Override
        public BigInteger zero() {
            return BigInteger.ZERO;
        }

        @Override
        public BigInteger one() {
            return BigInteger.ONE;
        }

        @Override
        public BigInteger times(BigInteger left, BigInteger right) {
            return left.multiply(right);
        }

        @Override
        public BigInteger withLiteral(int literal, BigInteger rest) {
            return rest;
        }

        @Override
        public BigInteger withFree(int variable, BigInteger rest) {
            return rest.shiftLeft(1);
        }

        @Override
        public BigInteger decide(int variable, BigInteger ifTrue, BigInteger ifFalse) {
            return ifTrue.add(ifFalse);
        }
    }

    /** Sums the weights of models, given that of each literal. */
    record Weight(IntFunction<Extended> of) implements Tally<Extended> {
        @Override
        public Extended zero() {
            return Extended.ZERO;
        }

        @Override
        public Extended one() {
            return Extended.ONE;
        }

        @Override
        public Extended times(Extended left, Extended right) {
            return left.times(right);
        }

        @Override
        public Extended withLiteral(int literal, Extended rest) {
            return rest.times(of.apply(literal));
        }

        @Override
        public Extended withFree(int variable, Extended rest) {
            return decide(variable, rest, rest);
        }

        @Override
        public Extended decide(int variable, Extended ifTrue, Extended ifFalse) {
            return withLiteral(Cnf.positive(variable), ifTrue).plus(withLiteral(Cnf.negative(variable), ifFalse));
        }
    }

    /** Records the search as a decision-DNNF, of which the caller will forget the hidden variables. */
    record Trace(NnfBuilder out, BitSet hidden) implements Tally<Integer> {
        @Override
        public Integer zero() {
            return Nnf.FALSE;
        }

        @Override
        public Integer one() {
            return Nnf.TRUE;
        }

        @Override
        public Integer times(Integer left, Integer right) {
            return out.and(left, right);
        }

        @Override
        public Integer withLiteral(int literal, Integer rest) {
            return out.and(Nnf.literal(Cnf.variable(literal), !Cnf.isNegated(literal)), rest);
        }

        @Override
        public Integer withFree(int variable, Integer rest) {
            return rest;
        }

        @Override
        public Integer decide(int variable, Integer ifTrue, Integer ifFalse) {
            return Decisions.decide(out, variable, ifTrue, ifFalse);
        }

        @Override
        public boolean isHidden(int variable) {
            return hidden.get(variable);
        }
    }
}
