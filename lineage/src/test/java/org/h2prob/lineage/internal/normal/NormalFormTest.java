package org.h2prob.lineage.internal.normal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.testing.Datalog;
import org.h2prob.lineage.internal.testing.MemoryDatabase;
import org.junit.jupiter.api.Test;

class NormalFormTest {
    private final MemoryDatabase database = new MemoryDatabase();
    private final Datalog datalog = new Datalog(table("r", 1), table("t", 1), table("s", 2), table("e", 2))
            .define("link", "a b : e(a b)", "a b : e(b a)")
            .define("hop", "a c : s(a b), s(b c)")
            .define("either", "x x a b :", "a b x x :");

    private Scan table(String name, int arity) {
        return database.uncertain(name, arity, List.of(), row -> 0.5);
    }

    private String booleanForm(String... rules) {
        return DatalogText.of(Normaliser.normaliseBoolean(datalog.view(rules)));
    }

    private Shape shape(String... rules) {
        return Hierarchy.shapeOf(Normaliser.normalise(datalog.view(rules)));
    }

    @Test
    void unfoldsViewsAndDropsWhatNothingReads() {
        assertThat(booleanForm("y z : r(x), hop(x y), z=1")).isEqualTo("answer :- r(x1), s(x1, x2), s(x2, _).");
    }

    @Test
    void keepsATwoWayLinkAsOneAtom() {
        assertThat(booleanForm(": link(x y), link(y z), link(z x)")).isEqualTo("""
                answer :- view1(x1, x2), view1(x2, x3), view1(x3, x1).
                view1(x1, x2) :- e(x1, x2).
                view1(x1, x2) :- e(x2, x1).""");
    }

    @Test
    void turnsADisjunctionOfEqualitiesIntoJoins() {
        assertThat(booleanForm(": s(a b), e(c d), either(a c b d)")).isEqualTo("""
                answer :- s(x1, _), e(x1, _).
                answer :- s(_, x1), e(_, x1).""");
    }

    @Test
    void viewsThatDoubleAtEachLevelStaySmall() {
        datalog.define("v0", "a b : s(a b)");
        for (int level = 1; level <= 40; level++) {
            datalog.define("v" + level, "a c : v%1$d(a b), v%1$d(b c)".formatted(level - 1));
        }
        assertThat(booleanForm(": v40(a a)")).hasSizeLessThan(50_000);
    }

    @Test
    void aColumnThatOnlyItselfWouldBindIsAnInput() {
        Goal fixedPoint = new Goal.Call(MemoryDatabase.SUM, "f", new int[] {0}, 0);
        Goal image = new Goal.Call(MemoryDatabase.SUM, "f", new int[] {0}, 1);
        View view = new View(new int[2], List.of(new Rule(new int[] {0, 1}, List.of(fixedPoint, image), new int[2])));
        assertThat(List.of(view.isInput(0), view.isInput(1))).containsExactly(true, false);
    }

    @Test
    void findsInversionFreeQueries() {
        assertThat(List.of(
                        shape(": r(x), s(x y), e(x y)"),
                        shape(": r(x), s(x y), t(u), s(u v)"),
                        shape(": r(x), s(x y)", ": s(x y), e(x y)", ": t(x), e(x y)"),
                        shape("x : r(x), s(x y), t(y)"),
                        shape(": r(x), s(x y), t(y), x=1")))
                .containsOnly(Shape.INVERSION_FREE);
        assertThat(shape(": e(k x), e(k y), x<>y")).isEqualTo(Shape.COMPARISONS);
    }

    @Test
    void findsInversions() {
        assertThat(List.of(
                        shape(": r(x), s(x y)", ": s(u v), t(v)"),
                        shape(": r(x), s(x y)", ": s(x y), e(x y)", ": e(x y), t(y)"),
                        shape(": e(x y), e(y z)"),
                        shape(": r(x), link(x y)")))
                .containsOnly(Shape.INVERSION);
    }

    @Test
    void findsWhatIsNotHierarchical() {
        assertThat(shape(": r(x), s(x y), t(y)")).isEqualTo(Shape.NOT_HIERARCHICAL);
        assertThat(shape(": r(x), !t(x)")).isEqualTo(Shape.NESTED);
    }

    @Test
    void aClassHoldsTheColumnsThatAreJoinedOrCompared() {
        assertThat(ColumnClasses.of(Normaliser.normalise(datalog.view(": r(x), s(x y), t(y)")))[0])
                .containsExactly(0, 1);
        assertThat(ColumnClasses.of(Normaliser.normalise(datalog.view(": r(x), s(x y), r(y)")))[0])
                .containsExactly(0, 0);
        assertThat(ColumnClasses.of(Normaliser.normalise(datalog.view(": r(x), t(y), x<>y")))[0])
                .containsExactly(0, 0);
    }
}
