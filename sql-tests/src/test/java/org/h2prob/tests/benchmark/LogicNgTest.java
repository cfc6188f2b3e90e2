package org.h2prob.tests.benchmark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.junit.jupiter.api.Test;

/** The benchmark is not run by the tests, so this sees to it that its peer still loads beside the other libraries. */
class LogicNgTest {
    @Test
    void countsAClause() {
        try (Budget budget = Budget.standard()) {
            Cnf clause =
                    Cnf.builder(budget).add(Cnf.positive(0), Cnf.positive(1)).build();
            assertEquals(3, LogicNg.compile(clause, () -> {}).models().intValue());
        }
    }
}
