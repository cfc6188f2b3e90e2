package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.h2prob.compiler.Samples.BUDGET;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.internal.format.NnfFile;
import org.h2prob.compiler.internal.format.TokenReader;
import org.h2prob.compiler.internal.format.VtreeFormat;
import org.h2prob.compiler.internal.nnf.NnfChecker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CircuitFilesTest {
    @Property(tries = 300, seed = "1")
    void whatIsWrittenIsReadBack(@ForAll long seed) throws IOException {
        Samples samples = new Samples(seed);
        Vtree vtree = samples.vtree();
        Dnnf circuit = samples.dnnf(vtree);
        BitSet table = samples.table(circuit::evaluate);
        for (String text : texts(circuit, vtree)) {
            samples.verify(read(text).dnnf(BUDGET), table);
        }
        for (String text : texts(circuit.exists(new BitSet(), BUDGET), vtree)) {
            assertThat(read(text).ddnnf(BUDGET).count(BUDGET)).isEqualTo(table.cardinality());
        }
        Vtree again = VtreeFormat.read(TokenReader.of("f", text(vtree), BUDGET), BUDGET);
        assertThat(Sdd.of(circuit, again, BUDGET)).isEqualTo(Sdd.of(circuit, vtree, BUDGET));
    }

    @Property(tries = 500, seed = "2")
    void aDamagedFileIsRefusedOrCountedRight(@ForAll long seed) throws IOException {
        Samples samples = new Samples(seed);
        Vtree vtree = samples.vtree();
        for (String text : texts(Sdd.of(samples.circuit(), vtree, BUDGET).toDdnnf(BUDGET), vtree)) {
            try (Budget budget = Budget.of(1 << 22, 1, () -> {})) {
                NnfFile file = NnfFile.read(TokenReader.of("f", damage(text, samples.random), budget), 0, budget);
                Ddnnf circuit = file.ddnnf(budget);
                NnfChecker.check(circuit);
                if (circuit.variableCount() == samples.variables) {
                    assertThat(circuit.count(BUDGET))
                            .isEqualTo(samples.table(circuit::evaluate).cardinality());
                }
            } catch (FormatException e) {
                assertThat(e).hasMessageMatching("f:[0-9]+: .+");
            } catch (LimitExceededException e) {
                assertThat(e).hasMessageContaining("budget");
            }
        }
        try {
            Vtree read = VtreeFormat.read(TokenReader.of("f", damage(text(vtree), samples.random), BUDGET), BUDGET);
            assertThat(read.size()).isEqualTo(vtree.size());
        } catch (FormatException e) {
            assertThat(e).hasMessageMatching("f:[0-9]+: .+");
        }
    }

    private static String damage(String text, Random random) {
        String[] pieces = {"", "", "-", "0", "1", "2", " ", "\n", "x", "2000000000", "99999999999", "\0", "A 0\n"};
        int from = random.nextInt(text.length());
        int to = random.nextInt(8) == 0 ? text.length() : Math.min(text.length(), from + random.nextInt(3));
        return text.substring(0, from) + pieces[random.nextInt(pieces.length)] + text.substring(to);
    }

    @Test
    void theFormatsAreThoseOfTheOtherTools() throws IOException {
        Vtree vtree = Vtree.rightLinear(Samples.range(2), BUDGET);
        assertThat(texts(CvWidth.compile(Samples.chain(2), vtree, BUDGET), vtree))
                .containsExactly(
                        "nnf 5 4 2\nL 1\nL -1\nL 2\nA 2 1 2\nO 1 2 0 3\n",
                        "o 1 0\nt 2 0\no 3 0\n3 2 1 0\n3 2 -1 2 0\n1 3 0\n",
                        "c variables 2\nsdd 5\nT 4\nL 3 0 1\nL 2 0 -1\nL 1 2 2\nD 0 1 2 3 4 2 1\n");
        assertThat(text(vtree)).isEqualTo("vtree 3\nL 0 1\nL 2 2\nI 1 0 2\n");
    }

    @Test
    void errorsGiveTheLineAndTheCause() {
        Map.ofEntries(
                        Map.entry("", "f:1: expected a compiled circuit"),
                        Map.entry("nnf 2000000000 0 5\nL 1", "f:2: the file ends after 1 of the 2000000000 nodes"),
                        Map.entry("nnf 1 0 2000000000\nL 1", "f:1: expected the number of variables from 0 to"),
                        Map.entry("nnf 1 0 2\nL 3", "f:2: expected a literal from -2 to 2"),
                        Map.entry("nnf 2 1 2\nL 1\nA 2000000000 0", "f:3: expected the number of a node"),
                        Map.entry("nnf 2 1 2\nL 1\nA 1 1", "f:3: node 1 is not defined"),
                        Map.entry("nnf 3 2 1\nL 1\nL -1\nA 2 0 1", "f:4: the circuit is not decomposable"),
                        Map.entry("nnf 3 2 2\nL 1\nL 2\nO 1 2 0 1", "f:4: the circuit is not deterministic"),
                        Map.entry("o 1 0\nt 2 0", "f:1: node 1 has no inputs"),
                        Map.entry("o 1 0\na 2 0\n1 2 0\n2 2 0", "f:2: node 2 is on a cycle"),
                        Map.entry("o 1 0\nt 2 0\n1 2 5", "f:3: expected a literal, found the end of the file"),
                        Map.entry("sdd 2\nT 7\nF 7", "f:3: node 7 is defined twice"),
                        Map.entry("sdd 1\nT 2000000000\nF 1", "f:3: there are more nodes than the 1"),
                        Map.entry("sdd 3\nT 1\nL 2 0 1\nD 0 1 2 2 1 2 1", "f:4: the circuit is not deterministic"))
                .forEach((text, message) -> assertThatThrownBy(() -> read(text).ddnnf(BUDGET))
                        .isInstanceOf(FormatException.class)
                        .hasMessageStartingWith(message));
        Map.of(
                        "vtree 3\nL 0 1\nL 1 1", "f:3: variable 1 is at two leaves",
                        "vtree 3\nL 0 1\nL 1 2\nI 2 0 0", "f:4: a node of the vtree has two parents",
                        "vtree 2\nL 0 1\nL 1 2", "f:3: the nodes of the vtree do not form one tree")
                .forEach((text, message) -> assertThatThrownBy(
                                () -> VtreeFormat.read(TokenReader.of("f", text, BUDGET), BUDGET))
                        .hasMessage(message));
    }

    @Test
    void aFileThatIsNoDdnnfStillHasItsFunction(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("or.nnf");
        Files.writeString(file, "c from Windows\r\nnnf 2 2 2\r\nL 1\r\nL 2\r\nO 0 2 0 1", StandardCharsets.UTF_16);
        assertThatThrownBy(() -> CircuitFiles.readDdnnf(file, BUDGET)).hasMessageContaining("or.nnf:5: ");
        assertThat(CircuitFiles.readCircuit(file, BUDGET).evaluate(variable -> variable == 1))
                .isTrue();
        assertThat(CircuitFiles.readDnnf(file, BUDGET)
                        .exists(new BitSet(), BUDGET)
                        .count(BUDGET))
                .isEqualTo(3);
    }

    @Test
    void theCallerMaySayHowManyVariablesThereAre(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("d4.nnf"), "o 1 0\nt 2 0\n1 2 -2 0\n");
        assertThat(CircuitFiles.readDdnnf(file, BUDGET).count(BUDGET)).isEqualTo(2);
        assertThat(CircuitFiles.readDdnnf(file, 5, BUDGET).count(BUDGET)).isEqualTo(16);
    }

    private static NnfFile read(String text) throws IOException {
        return NnfFile.read(TokenReader.of("f", text, BUDGET), 0, BUDGET);
    }

    private static List<String> texts(Dnnf circuit, Vtree vtree) throws IOException {
        List<StringBuilder> texts = Stream.generate(StringBuilder::new).limit(3).toList();
        CircuitFiles.writeC2d(circuit, texts.get(0), BUDGET);
        CircuitFiles.writeD4(circuit, texts.get(1), BUDGET);
        Sdd.of(circuit, vtree, BUDGET).write(texts.get(2), BUDGET);
        return texts.stream().map(StringBuilder::toString).toList();
    }

    private static String text(Vtree vtree) throws IOException {
        StringBuilder text = new StringBuilder();
        CircuitFiles.writeVtree(vtree, text, BUDGET);
        return text.toString();
    }

    @Test
    void aWrittenSddKeepsItsCountWhateverItsVtreeLacks() throws IOException {
        for (int variables : new int[] {0, 1, 5}) {
            for (Cnf.Builder clauses : List.of(
                    Cnf.builder(BUDGET),
                    Cnf.builder(BUDGET).add(),
                    Cnf.builder(BUDGET).add(0, 2))) {
                Cnf cnf = clauses.declareVariables(variables).build();
                Ddnnf circuit = KnowledgeCompiler.compile(cnf, KnowledgeCompiler.Method.SDD, BUDGET)
                        .circuit();
                for (String text : texts(circuit, circuit.vtree().orElseThrow())) {
                    assertThat(read(text).ddnnf(BUDGET).count(BUDGET)).as(text).isEqualTo(circuit.count(BUDGET));
                }
            }
        }
    }

    @Test
    void trueOverNoVariablesHasOneModelOverItsPaddedVtree() throws IOException {
        Ddnnf always =
                KnowledgeCompiler.compile(Cnf.builder(BUDGET).build(), BUDGET).circuit();
        Vtree none = always.vtree().orElseThrow();
        assertThat(text(none)).isEqualTo("vtree 1\nL 0 1\n");
        Ddnnf padded = NnfFile.read(TokenReader.of("f", texts(always, none).get(2), BUDGET), 1, BUDGET)
                .ddnnf(BUDGET);
        assertThat(padded.count(BUDGET)).isEqualTo(1);
    }
}
