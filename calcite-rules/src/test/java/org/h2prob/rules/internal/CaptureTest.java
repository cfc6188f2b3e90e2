package org.h2prob.rules.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalMinus;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rex.RexNode;
import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Field;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.h2prob.rules.internal.block.Relationship;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.block.ValueType;
import org.h2prob.rules.internal.capture.Capture;
import org.h2prob.rules.internal.lowering.Lowering;
import org.junit.jupiter.api.Test;

/** Builds one operator at a time, and checks the Datalog that the rules and lowering make of it. */
class CaptureTest {
    private static final ValueType INT = new ValueType.Simple(1);
    private static final List<Field> XY = List.of(new Field("x", INT, true), new Field("y", INT, false));
    private static final Source R = new Source.Table(0, "R", true, XY);
    private static final Source S = new Source.Table(1, "S", true, XY);

    private final Algebra algebra = new Algebra();
    private final Budget budget = Budget.standard();

    @Test
    void aBooleanQueryReadsNoColumn() {
        assertThat(datalog(algebra.read(R), 0)).isEqualTo("() :- R[]()");
    }

    @Test
    void aQueryWithoutTablesIsARuleWithoutGoals() {
        assertThat(datalog(algebra.oneRow(), 0)).isEqualTo("() :- ");
    }

    @Test
    void conditionsAndExpressionsOnOneTableGoIntoItsScan() {
        RelNode filtered = filter(algebra.read(R), row -> compare(column(0), Relationship.LESS, column(1)));
        RelNode plan = algebra.distinct(project(filtered, row -> plus(column(0), column(1))));
        assertThat(datalog(plan, 1)).isEqualTo("(0) :- R[x + y where x < y](0)");
    }

    @Test
    void anEqualityIsASharedVariableAndASelfJoinSharesItsScan() {
        RelNode r = algebra.read(R);
        RelNode path = filter(algebra.product(r, r), row -> equal(column(1), column(2)));
        assertThat(datalog(path, 0)).isEqualTo("() :- R[x, y](_, 0), R[x, y](0, _)");
    }

    @Test
    void anEqualityOfNullableColumnsExcludesNull() {
        assertThat(datalog(join(row -> equal(column(0), column(2))), 0))
                .isEqualTo("() :- R[x](0), S[x](0), NotNull[variable=0]");
    }

    @Test
    void anOrderIsAComparisonAndAnythingElseACall() {
        assertThat(datalog(join(row -> compare(column(0), Relationship.GREATER, column(3))), 0))
                .isEqualTo("() :- R[x](0), S[y](1), Comparison[left=1, operator=LESS, right=0]");
        assertThat(datalog(project(join(row -> algebra.call(Logic.AND)), row -> plus(column(0), column(3))), 1))
                .isEqualTo("(0) :- R[x](1), S[y](2), 0 = {$1 + $2}(1, 2)");
    }

    @Test
    void anOrAcrossTablesIsDistributed() {
        RelNode plan = join(row -> algebra.call(Logic.OR, equal(column(1), column(2)), equal(column(1), column(3))));
        assertThat(datalog(plan, 0)).isEqualTo("() :- R[y](0), S[x, y](0, _) | () :- R[y](0), S[x, y](_, 0)");
    }

    @Test
    void manyOrsDoNotMultiplyWithoutBound() {
        RelNode plan = algebra.product(algebra.read(R), algebra.read(S));
        for (int i = 0; i < 20; i++) {
            RexNode shifted = algebra.call(Operator.Opaque.around(i, "", " + " + i, INT), column(3));
            plan = filter(plan, row -> algebra.call(Logic.OR, equal(column(0), shifted), equal(column(1), shifted)));
        }
        assertThat(lower(plan, 0).rules()).hasSize(64);
    }

    @Test
    void aUnionOfUnionsIsOneView() {
        RelNode plan = algebra.union(algebra.union(xOf(R), xOf(S)), project(algebra.read(R), row -> column(1)));
        assertThat(datalog(plan, 1)).isEqualTo("(0) :- R[x, y](0, _) | (0) :- S[x](0) | (0) :- R[x, y](_, 0)");
    }

    @Test
    void twoUsesOfAUnionShareOneView() {
        RelNode union = algebra.union(xOf(R), xOf(S));
        List<Goal> goals =
                lower(algebra.product(union, union), 2).rules().get(0).goals();
        assertThat(((Goal.Atom) goals.get(0)).relation()).isSameAs(((Goal.Atom) goals.get(1)).relation());
    }

    @Test
    void setOperatorsMatchNullWithNull() {
        assertThat(datalog(algebra.intersect(xOf(R), xOf(S)), 1)).isEqualTo("(0) :- R[x](0), S[x](0)");
        assertThat(datalog(algebra.except(xOf(R), xOf(S)), 1)).isEqualTo("(0) :- R[x](0), not <(0) :- S[x](0)>(0)");
    }

    @Test
    void existsIsMergedIntoItsRule() {
        RelNode plan = filter(
                algebra.read(R),
                outer -> algebra.exists(
                        filter(algebra.read(S), row -> equal(column(1), algebra.outerColumn(outer, 0)))));
        assertThat(datalog(plan, 0)).isEqualTo("() :- R[x](0), S[y](0)");
    }

    @Test
    void notInAlsoNeedsThatNoRowIsNull() {
        RelNode plan = filter(
                algebra.read(R),
                outer -> algebra.call(
                        Logic.NOT,
                        algebra.some(
                                project(algebra.read(S), row -> equal(algebra.outerColumn(outer, 1), column(0))))));
        assertThat(datalog(plan, 0))
                .isEqualTo("() :- R[y](0), not <(0) :- S[x](0)>(0), not <() :- S[where x IS NULL]()>()");
    }

    @Test
    void aLeftJoinIsAUnionOfMatchesAndPadding() {
        RelNode r = algebra.read(R);
        RelNode s = algebra.read(S);
        RelNode joined = algebra.leftJoin(r, s, algebra.row(r, s), equal(column(1), column(3)));
        assertThat(datalog(project(joined, row -> column(2)), 1))
                .isEqualTo("(0) :- R[y](1), <(0, 1) :- S[y, x](1, 0)"
                        + " | (0, 1) :- not <(0) :- S[y, x](0, _)>(1), 0 = {NULL}()>(0, 1)");
    }

    @Test
    void aRecursionIsSplitIntoSeedsAndSteps() {
        Recursion recursion = (Recursion) ((Goal.Atom) lower(recursion(self -> algebra.read(R)), 1)
                        .rules()
                        .get(0)
                        .goals()
                        .get(0))
                .relation();
        assertThat(text(recursion.seed())).isEqualTo("(0) :- S[x](0)");
        assertThat(text(recursion.step())).isEqualTo("(0) :- self(1), R[y, x](1, 0)");
    }

    @Test
    void aRecursionMayReadItselfTwice() {
        assertThat(lower(recursion(self -> algebra.product(self, self)), 1).isRecursive())
                .isTrue();
    }

    @Test
    void anOperatorThatNoRuleAbsorbsIsRefusedByName() {
        RelNode sorted =
                project(LogicalSort.create(algebra.read(R), RelCollations.of(0), null, null), row -> column(0));
        assertThatThrownBy(() -> lower(sorted, 1)).hasMessageStartingWith("The operator Sort is not supported");
        assertThatThrownBy(() -> lower(LogicalMinus.create(List.of(xOf(R), xOf(S)), true), 1))
                .hasMessageStartingWith("The operator Minus is not supported");
    }

    @Test
    void expressionsThatDoubleWithEachViewHitALimit() {
        RelNode plan = xOf(R);
        for (int i = 0; i < 40; i++) {
            plan = project(plan, row -> plus(column(0), column(0)));
        }
        RelNode deep = plan;
        assertThatThrownBy(() -> lower(deep, 1)).isInstanceOf(QueryLimit.Exceeded.class);
    }

    /** Starts from S.x, and steps from the second column of some edges to their first. */
    private RelNode recursion(Function<RelNode, RelNode> edges) {
        Source.Self source = new Source.Self(0, "reach", XY.subList(0, 1));
        RelNode self = algebra.read(source);
        RelNode step = filter(algebra.product(self, edges.apply(self)), row -> equal(column(0), column(2)));
        return algebra.fixpoint(source, xOf(S), project(step, row -> column(1)), false);
    }

    private RelNode xOf(Source table) {
        return project(algebra.read(table), row -> column(0));
    }

    private RelNode join(Function<Algebra.Row, RexNode> condition) {
        return filter(algebra.product(algebra.read(R), algebra.read(S)), condition);
    }

    private RelNode filter(RelNode input, Function<Algebra.Row, RexNode> condition) {
        Algebra.Row row = algebra.row(input);
        return algebra.filter(input, row, condition.apply(row));
    }

    private RelNode project(RelNode input, Function<Algebra.Row, RexNode> column) {
        Algebra.Row row = algebra.row(input);
        return algebra.project(input, row, List.of(column.apply(row)));
    }

    private RexNode column(int index) {
        return algebra.column(index);
    }

    private RexNode equal(RexNode left, RexNode right) {
        return compare(left, Relationship.EQUAL, right);
    }

    private RexNode compare(RexNode left, Relationship relationship, RexNode right) {
        return algebra.call(new Operator.Compare(relationship, INT.domain()), left, right);
    }

    private RexNode plus(RexNode left, RexNode right) {
        return algebra.call(new Operator.Opaque("sum", List.of("", " + ", ""), List.of(0, 1), INT), left, right);
    }

    private View lower(RelNode plan, int columns) {
        Block block = Capture.of(plan, budget);
        int[] domains = new int[columns];
        Arrays.fill(domains, INT.domain());
        return Lowering.of(block.selecting(block.select().subList(0, columns)), domains, budget)
                .view();
    }

    private String datalog(RelNode plan, int columns) {
        return text(lower(plan, columns));
    }

    private static String text(View view) {
        return view.rules().stream()
                .map(rule -> text(rule.head()) + " :- "
                        + rule.goals().stream().map(CaptureTest::text).collect(Collectors.joining(", ")))
                .collect(Collectors.joining(" | "));
    }

    private static String text(Goal goal) {
        if (goal instanceof Goal.Atom atom) {
            return name(atom.relation()) + text(atom.variables());
        }
        if (goal instanceof Goal.Absent absent) {
            return "not " + name(absent.relation()) + text(absent.variables());
        }
        return goal instanceof Goal.Call call
                ? call.result() + " = {" + call.text() + '}' + text(call.arguments())
                : goal.toString();
    }

    private static String name(Relation relation) {
        if (relation instanceof Scan scan) {
            return scan.name();
        }
        return relation instanceof View view ? '<' + text(view) + '>' : "self";
    }

    private static String text(int[] variables) {
        return Arrays.stream(variables)
                .mapToObj(variable -> variable == Goal.NONE ? "_" : "" + variable)
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
