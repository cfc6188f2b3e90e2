package org.h2prob.compiler.internal.planner;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.h2prob.compiler.LimitExceededException;

/** How one try of a {@link Candidate} ended. */
public sealed interface Attempt<R> {
    static <R> Attempt<R> answered(R result) {
        return new Answered<>(result, 0);
    }

    static <R> Attempt<R> prepared(List<Candidate<R>> next) {
        return new Prepared<>(next);
    }

    /** Returns the attempt of a method that does not apply. */
    static <R> Attempt<R> declined(String reason) {
        return declined(reason, Double.POSITIVE_INFINITY);
    }

    /** As {@link #declined(String)}, for a method that might succeed with this much work. */
    static <R> Attempt<R> declined(String reason, double expectedWork) {
        return new GaveUp<>(Cost.NO_WIDTH, expectedWork, () -> new Declined(reason));
    }

    <S> Attempt<S> map(Function<R, S> function);

    /**
     * There is a result. If it does not meet the requirement, as bounds that are far apart may not, the planner goes on.
     *
     * @param workToImprove what may be spent on a better result even if this one will do
     */
    record Answered<R>(R result, double workToImprove) implements Attempt<R> {
        @Override
        public <S> Attempt<S> map(Function<R, S> function) {
            return new Answered<>(function.apply(result), workToImprove);
        }
    }

    /** The reason of a method that does not apply. A refusal gives it only if there is no other. */
    final class Declined extends LimitExceededException {
        private static final long serialVersionUID = 1L;

        private Declined(String reason) {
            super(reason);
        }
    }

    /** Something was built, such as a lineage or a decomposition, that makes new candidates. Its memory stays claimed. */
    record Prepared<R>(List<Candidate<R>> next) implements Attempt<R> {
        @Override
        public <S> Attempt<S> map(Function<R, S> function) {
            return new Prepared<>(Candidate.map(next, function));
        }
    }

    /**
     * There is no result.
     *
     * @param width that of the decomposition that was too wide, or a lower bound on it, or {@link Cost#NO_WIDTH}
     * @param expectedWork what another attempt would need. It is infinite if no allowance would help
     * @param reason is asked only if somebody will read it, so it may take some work
     */
    record GaveUp<R>(int width, double expectedWork, Supplier<LimitExceededException> reason) implements Attempt<R> {
        @Override
        public <S> Attempt<S> map(Function<R, S> function) {
            return new GaveUp<>(width, expectedWork, reason);
        }
    }
}
