package org.h2prob.internal.tools.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;

class ScriptTest {
    @Provide
    Arbitrary<List<String>> statements() {
        return Arbitraries.of("'a;''b'", "\"c;\"", "`;`", "$$ ';\n $$", "a$$b", "/* ; /* ' */ ; */ 1", "-- ;'\n2")
                .list()
                .ofMaxSize(5)
                .map(parts -> ("SELECT " + String.join(" ", parts)).strip())
                .list()
                .ofMaxSize(5);
    }

    @Property(seed = "1", tries = 300)
    void cutsOnlyOutsideQuotesAndComments(@ForAll("statements") List<String> statements) {
        Script script = Script.parse(String.join("; // next;\n", statements) + ";; /* end */");
        assertThat(script.statements()).extracting(Script.Entry::sql).isEqualTo(statements);
        assertThat(script.complete()).isTrue();
    }

    @Property(seed = "2")
    void damagedTextGivesPiecesOfItself(
            @ForAll @Chars({'\'', '"', '$', '/', '*', '-', ';', '\n', '\r', 'a', ' '}) String text) {
        int from = 0;
        for (Script.Entry entry : Script.parse(text).statements()) {
            from = text.indexOf(entry.sql(), from);
            assertThat(from).isNotNegative();
            assertThat(Script.parse(entry.sql()).statements()).hasSize(1);
        }
    }

    @Test
    void whatIsLeftOpenIsKeptForH2ToReport() {
        assertThat(Script.parse("SELECT 1;\n/* a; b"))
                .isEqualTo(new Script(List.of(new Script.Entry("SELECT 1", 1), new Script.Entry("/* a; b", 2)), false));
    }
}
