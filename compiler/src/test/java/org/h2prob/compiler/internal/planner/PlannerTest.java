package org.h2prob.compiler.internal.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.solve.Precision;
import org.junit.jupiter.api.Test;

class PlannerTest {
    private final List<String> attempts = new ArrayList<>();

    /** A method that really takes so much work, whatever it claims. */
    private Candidate<String> method(String name, Cost claimed, double work) {
        return new Candidate<>(() -> name, claimed, allowance -> {
            attempts.add(name);
            allowance.spend(Math.min(work, allowance.limit() + 1));
            return Attempt.answered(name);
        });
    }

    private Outcome<String> run(List<Candidate<String>> candidates) {
        return Planner.run(candidates, Requirement.any(), Limits.STANDARD, Explanation.UNREAD, Budget.standard());
    }

    @Test
    void theCheapestGoesFirstAndAlone() {
        assertThat(run(List.of(method("slow", Cost.of(1e9), 1e9), method("quick", Cost.of(1e7), 1e7)))
                        .orElseThrow())
                .isEqualTo("quick");
        assertThat(attempts).containsExactly("quick");
    }

    @Test
    void aWrongEstimateCostsOnlyASmallMultipleOfTheBestMethod() {
        Outcome<String> outcome =
                run(List.of(method("boastful", Cost.of(1e3), 1e11), method("honest", Cost.of(1e8), 1e8)));
        assertThat(outcome.orElseThrow()).isEqualTo("honest");
        assertThat(outcome.work()).isLessThan(1e9);
    }

    @Test
    void aTrialGetsAShareOfWhatItCouldSave() {
        Candidate<String> sure = method("sure", Cost.of(1e10), 1e10);
        assertThat(run(List.of(sure, method("lucky", Cost.unknown(1e6), 1e9))).orElseThrow())
                .isEqualTo("lucky");
        Outcome<String> outcome = run(List.of(sure, method("hopeless", Cost.unknown(1e6), 1e20)));
        assertThat(outcome.orElseThrow()).isEqualTo("sure");
        assertThat(outcome.work()).isLessThan(1.5e10);
    }

    @Test
    void aHopeThatIsTooCostlyForATrialDoesNotLowerAKnownCost() {
        Candidate<String> hopeful = method("hopeful", Cost.of(1.6e11).withTrial(2e10, false), 1.6e11);

        assertThat(run(List.of(hopeful, method("quicker", Cost.of(4e10), 4e10))).orElseThrow())
                .isEqualTo("quicker");
        assertThat(attempts).containsExactly("quicker");
        assertThat(run(List.of(method("lucky", Cost.of(8e11).withTrial(1e11, false), 1e11)))
                        .isMet())
                .isTrue();
    }

    @Test
    void aRefusalNamesTheNarrowestDecompositionAndItsMemory() {
        Outcome<String> outcome = run(List.of(
                method("wider", Cost.of(1e20).atWidth(60, 1e19), 1e20),
                method("wide", Cost.of(1e13).atWidth(40, 0x1p40), 1e13),
                new Candidate<>(() -> "unsuited", Cost.of(0), allowance -> Attempt.declined("It does not apply"))));
        assertThat(outcome.refusal())
                .isInstanceOf(TooWideException.class)
                .hasMessageContainingAll("width 40", "1,048,576 MB");
        assertThat(attempts).isEmpty();
    }

    @Test
    void boundsFromSeveralMethodsAreMergedAndReported() {
        List<Candidate<Bounds>> candidates = List.of(
                Candidate.of("from below", 1, allowance -> Bounds.of(0.25, 0, 0.75)),
                Candidate.of("from above", 2, allowance -> Bounds.of(0, 0.5, 0.5)));
        Outcome<Bounds> outcome =
                Planner.run(candidates, Precision.VALUE, Limits.STANDARD, Explanation.UNREAD, Budget.standard());
        assertThat(outcome.refusal()).hasMessageContaining("between 0.25 and 0.5");
        assertThat(Planner.run(
                                candidates,
                                new Precision(0.3, false, false),
                                Limits.STANDARD,
                                Explanation.UNREAD,
                                Budget.standard())
                        .isMet())
                .isTrue();
    }

    @Test
    void whatAttemptsClaimIsGivenBack() {
        Budget budget = Budget.of(1000, 1, () -> {});
        Candidate<String> greedy = new Candidate<>(() -> "greedy", Cost.of(0), allowance -> {
            allowance.budget().reserve(900);
            return Attempt.prepared(List.of(Candidate.of("last", 0, own -> "done")));
        });
        assertThat(Planner.first(List.of(greedy), Explanation.UNREAD, budget).orElseThrow())
                .isEqualTo("done");
        assertThat(budget.allows(1000)).isTrue();
    }
}
