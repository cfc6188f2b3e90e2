package org.h2prob.lineage.internal;

import java.util.List;
import java.util.function.BiFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.solve.Question;
import org.h2prob.compiler.internal.solve.Solvers;
import org.h2prob.lineage.internal.method.Method;

/** Asks something of a lineage's worlds, and keeps the encoding that the result belongs to. */
final class WorldInquiry<R> implements Inquiry<WorldInquiry.Result<R>>, AutoCloseable {
    private final Question<R> question;
    private final Solvers<R> solvers;
    private final Budget budget;
    private final BiFunction<OneHot, List<Candidate<R>>, List<Candidate<R>>> choice;

    record Result<R>(OneHot encoding, R answer) {}

    WorldInquiry(Question<R> question, Method method, Budget budget) {
        this(question, method, (encoding, offered) -> offered, budget);
    }

    /** Takes a function that gives the candidates for an encoding, from those that the solvers offer. */
    WorldInquiry(
            Question<R> question,
            Method method,
            BiFunction<OneHot, List<Candidate<R>>, List<Candidate<R>>> choice,
            Budget budget) {
        this.choice = choice;
        this.question = question;
        this.budget = budget;
        solvers = new Solvers<>(question, method.solvers(), budget);
    }

    @Override
    public List<Candidate<Result<R>>> candidates(Lineage lineage, Budget scope) {
        OneHot encoding = OneHot.of(lineage, budget);
        return Candidate.map(
                choice.apply(encoding, solvers.candidates(encoding.weighted(), 0, scope)),
                answer -> new Result<>(encoding, answer));
    }

    @Override
    public Result<R> merge(Result<R> earlier, Result<R> later) {
        return question.merge(earlier.answer, later.answer).equals(later.answer) ? later : earlier;
    }

    @Override
    public void close() {
        solvers.close();
    }
}
