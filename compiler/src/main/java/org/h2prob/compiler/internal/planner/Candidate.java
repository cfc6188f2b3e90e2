package org.h2prob.compiler.internal.planner;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.h2prob.compiler.internal.base.Allowance;

/**
 * One way to a result, or one step on a way.
 *
 * @param name says what it does, for explanations
 * @param method makes an attempt. It may be called again with a larger allowance. To give up it may also throw a {@link
 *     LimitExceededException} from any depth, which the planner turns into a value
 */
public record Candidate<R>(Supplier<String> name, Cost cost, Function<Allowance, Attempt<R>> method) {
    /** Returns a candidate that gives its result in one step, and keeps to a limit of its own. */
    public static <R> Candidate<R> of(String name, double work, Function<Allowance, R> method) {
        return new Candidate<>(() -> name, Cost.of(work), allowance -> Attempt.answered(method.apply(allowance)));
    }

    /** Returns the same candidates with their results put in other terms. */
    public static <R, S> List<Candidate<S>> map(List<Candidate<R>> candidates, Function<R, S> function) {
        List<Candidate<S>> mapped = new ArrayList<>();
        for (Candidate<R> candidate : candidates) {
            mapped.add(new Candidate<>(
                    candidate.name,
                    candidate.cost,
                    allowance -> candidate.method.apply(allowance).map(function)));
        }
        return mapped;
    }
}
