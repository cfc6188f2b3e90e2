package org.h2prob.internal.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Graph;
import org.h2prob.compiler.TreeDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DecomposeCommandTest {
    @Test
    void printsADecompositionThatReadsBack(@TempDir Path folder) throws IOException {
        Path ring = Files.writeString(folder.resolve("ring.gr"), "p tw 6 5\n1 2\n2 3\n3 4\n4 5\n5 1\n");
        Outcome outcome = Outcome.of("decompose", ring);
        assertThat(outcome.status()).isZero();
        assertThat(outcome.out()).startsWith("s td 4 3 6\n");
        Path tree = Files.writeString(folder.resolve("ring.td"), outcome.out());
        try (Budget budget = Budget.standard()) {
            TreeDecomposition.read(tree, budget).check(Graph.read(ring, budget));
        }
    }

    @Test
    void emptyGraphHasOneEmptyBag() {
        assertThat(Outcome.withInput("p tw 0 0", "decompose", "-").out()).isEqualTo("s td 1 0 0\nb 1\n");
    }

    @Test
    void badFileGetsItsLineAndCause() {
        Outcome outcome = Outcome.withInput("p tw 2 1\n1 x\n", "decompose", "-");
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.err()).contains("standard input:2: expected a vertex, found 'x'");
    }
}
