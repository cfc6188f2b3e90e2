package org.h2prob.lineage.internal;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Outcome;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.solve.EachOutput;
import org.h2prob.compiler.internal.solve.Precision;
import org.jspecify.annotations.Nullable;

/**
 * Lifted inference for the answers of a query, one at a time. It waits until the lineage of some answer proves costly, so
 * that a query whose answers are all cheap pays nothing for it.
 */
final class LiftedAnswers {
    private final Lifting lifting;
    private final AnswerRoute route;
    private final Budget budget;

    /** The work that it took on the answer at which it took over, or 0 if it has not. */
    private double firstWork;

    /** The next answer whose lineage gets a try, and how many answers before it get none. */
    private long nextTry;

    private long pause;

    LiftedAnswers(Lifting lifting, AnswerRoute route, Budget budget) {
        this.lifting = lifting;
        this.route = route;
        this.budget = budget;
    }

    Outcome<Bounds> solve(int answer, Limits limits, Explanation log) {
        int[] codes = Arrays.stream(route.tuples().columns())
                .mapToInt(column -> column[answer])
                .toArray();
        return Planner.run(lifting.answer(codes), Precision.RATIO, limits, log, budget);
    }

    /** Returns the candidate that solves every answer so, and gives up at the first that it cannot. */
    Candidate<BoundsArray> forAll(Limits limits) {
        return new Candidate<>(() -> "lifted inference for each answer", Cost.of(0), allowance -> {
            BoundsArray results = new BoundsArray(route.tuples().size(), budget);
            for (int answer = 0; answer < results.size() && !Allowance.hasPassed(limits.deadline()); answer++) {
                results.set(answer, solve(answer, limits, Explanation.UNREAD).orElseThrow());
                budget.advance(answer, results.size());
            }
            return Attempt.answered(results);
        });
    }

    boolean hasTakenOver() {
        return firstWork > 0;
    }

    /** Returns a handler of costly answers that tries lifted inference before another. */
    EachOutput.Costly before(EachOutput.Costly other, EachOutput outputs) {
        return new EachOutput.Costly() {
            @Override
            public Outcome<Bounds> solve(int answer, Outcome<Bounds> cheap) {
                return other.solve(answer, cheap);
            }

            @Override
            public @Nullable IntFunction<Outcome<Bounds>> takeOver(int answer) {
                return from(answer, outputs, other);
            }
        };
    }

    /**
     * Returns how to solve a costly answer and all after it, or null if lifted inference cannot solve that one soon. The
     * others may be small parts of large tables, so their lineages still get short tries, ever more rarely while those fail.
     */
    private @Nullable IntFunction<Outcome<Bounds>> from(int costly, EachOutput outputs, EachOutput.Costly lastResort) {
        Limits limits = Limits.STANDARD.upTo(Math.max(Tuning.MAX_WORK_BESIDE_OTHERS, Tuning.OVERRUN * lifting.work()));
        Outcome<Bounds> first = solve(costly, limits, Explanation.UNREAD);
        if (!first.isMet()) {
            return null;
        }
        firstWork = first.work();
        return answer -> answer == costly ? first : next(answer, outputs, limits, lastResort);
    }

    private Outcome<Bounds> next(int answer, EachOutput outputs, Limits limits, EachOutput.Costly lastResort) {
        Supplier<Outcome<Bounds>> byLineage = () -> outputs.solve(answer, limits.upTo(firstWork), Explanation.UNREAD);
        if (answer >= nextTry) {
            Outcome<Bounds> brief = byLineage.get();
            pause = brief.isMet() ? 0 : 2 * pause + 1;
            nextTry = answer + pause + 1;
            if (brief.isMet()) {
                return brief;
            }
        }
        Outcome<Bounds> outcome = solve(answer, limits, Explanation.UNREAD);
        return outcome.isMet() ? outcome : lastResort.solve(answer, byLineage.get());
    }
}
