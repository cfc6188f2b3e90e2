package org.h2prob.lineage.internal.worlds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterTry;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Dimacs;
import org.h2prob.compiler.KnowledgeCompiler;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.format.NnfFile;
import org.h2prob.compiler.internal.format.TdFormat;
import org.h2prob.compiler.internal.format.TokenReader;
import org.h2prob.compiler.internal.format.VtreeFormat;
import org.h2prob.lineage.internal.method.Method;

class ExportTest {
    private final Budget budget = Budget.standard();

    @AfterTry
    void releaseMemory() {
        budget.close();
    }

    @Property(tries = 200, seed = "1")
    void theWeightedCountOfTheCnfIsTheProbability(@ForAll long seed, @ForAll boolean blocks) throws IOException {
        RandomLineage f = new RandomLineage(seed, blocks, false, budget);
        byte[] text = export(Export.CNF, f.lineage).getBytes(StandardCharsets.UTF_8);
        Dimacs file = Dimacs.read("cnf", new ByteArrayInputStream(text), budget);
        BigDecimal count = KnowledgeCompiler.compile(file.cnf(), budget)
                .circuit()
                .weightedCount(file.weights(true, budget), file.weights(false, budget), budget);
        assertThat(count.doubleValue()).isCloseTo(f.probability(), within(1e-13));
        assertThat(TdFormat.read(reader(export(Export.TD, f.lineage)), budget).vertexCount())
                .isEqualTo(file.cnf().variableCount());
    }

    @Property(tries = 200, seed = "2")
    void compiledFormsGiveTheProbabilityWithTheirComments(@ForAll long seed, @ForAll boolean blocks)
            throws IOException {
        RandomLineage f = new RandomLineage(seed, blocks, false, budget);
        Vtree vtree = VtreeFormat.read(reader(export(Export.VTREE, f.lineage)), budget);
        for (Export format : List.of(Export.NNF, Export.SDD)) {
            String text = export(format, f.lineage);
            double[] present = column(text, 3);
            Circuit circuit = NnfFile.read(reader(text), present.length, budget).circuit(budget);
            BigDecimal count = KnowledgeCompiler.compile(circuit, budget)
                    .circuit()
                    .weightedCount(present, column(text, 4), budget);
            assertThat(count.doubleValue()).isCloseTo(f.probability(), within(1e-13));
            assertThat(vtree.size()).isEqualTo(Math.max(1, 2 * present.length - 1));
        }
    }

    @Example
    void theTextOfARowStaysText() throws IOException {
        Circuit.Builder builder = Circuit.builder(budget);
        Circuit circuit = builder.build(builder.and(builder.variable(0), Circuit.not(builder.variable(1))));
        Lineage lineage = Lineage.of(circuit, new Distribution(2, new double[] {0.5, 0.5}, null, new double[0]));
        for (Export format : Export.values()) {
            assertThat(export(format, lineage).lines()).noneMatch(line -> line.startsWith("1 0 "));
        }
        assertThat(export(Export.LINEAGE_DOT, lineage))
                .contains("label=\"T('\\\"]; \\\\N &amp;lt; 1 0 ', 1)\"];", "[arrowhead=odot]");
        assertThat(export(Export.DOT, lineage)).contains("label=\"¬ T('\\\"]; \\\\N &amp;lt; 1 0 ', 1)\"];");
    }

    private String export(Export format, Lineage lineage) throws IOException {
        OneHot encoding = OneHot.of(lineage, budget);
        StringBuilder text = new StringBuilder();
        format.write(
                encoding,
                () -> CompiledLineage.record(encoding, false, Method.BY_COST, budget)
                        .circuit(budget),
                row -> "T('\"]; \\N &lt;\n1 0 ', " + row + ")",
                text,
                budget);
        return text.toString();
    }

    private TokenReader reader(String text) throws IOException {
        return TokenReader.of("export", text, budget);
    }

    private static double[] column(String text, int index) {
        return text.lines()
                .filter(line -> line.startsWith("c variable "))
                .mapToDouble(line -> Double.parseDouble(line.split(" ", -1)[index]))
                .toArray();
    }
}
