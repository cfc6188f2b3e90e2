package org.h2prob.tests.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The defence against wrong numbers from types, expressions and cached plans. */
class CallSequenceTest {
    @Test
    void callsOfEveryTypeAgreeWithEveryWorldWhateverCameBefore() throws SQLException {
        List<AssertionError> failures = new ArrayList<>();
        long checks = 0;
        long refusals = 0;
        for (long seed : Search.seeds(60)) {
            try {
                CallSequence.Tally tally = CallSequence.check(seed);
                checks += tally.checks();
                refusals += tally.refusals();
            } catch (AssertionError failure) {
                failures.add(failure);
            }
            if (failures.size() == Search.MAX_FAILURES) {
                break;
            }
        }
        System.out.printf("%,d results agree, and %,d calls were refused%n", checks, refusals);
        assertAll(failures.stream().map(failure -> () -> {
            throw failure;
        }));
        assertThat(refusals).isLessThan(checks / 20);
    }
}
