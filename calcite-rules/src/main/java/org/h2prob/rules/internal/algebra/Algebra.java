package org.h2prob.rules.internal.algebra;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalIntersect;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalMinus;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeFactoryImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;
import org.h2prob.rules.internal.block.AggregateFunction;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.h2prob.rules.internal.block.RankFunction;
import org.h2prob.rules.internal.block.Source;

/** Makes the operators of one query. Every column has Calcite's type ANY, and nothing is simplified. */
public final class Algebra {
    private final RelDataTypeFactory types = new SqlTypeFactoryImpl(RelDataTypeSystem.DEFAULT);
    private final RexBuilder rex = new RexBuilder(types);
    private final RelOptCluster cluster =
            RelOptCluster.create(new HepPlanner(HepProgram.builder().build()), rex);
    private final RelDataType any = types.createTypeWithNullability(types.createSqlType(SqlTypeName.ANY), true);
    private final Map<Operator, HostOperator> operators = new HashMap<>();

    /** The input row of one filter, projection or join, which the subqueries in its expressions can read too. */
    public record Row(CorrelationId id, int width) {}

    /** Returns the row that is made of the columns of these inputs. */
    public Row row(RelNode... inputs) {
        return new Row(
                cluster.createCorrel(),
                Arrays.stream(inputs).mapToInt(Algebra::width).sum());
    }

    public static int width(RelNode input) {
        return input.getRowType().getFieldCount();
    }

    public RelNode read(Source source) {
        return new Read(cluster, rowType(source.width()), source);
    }

    /** Takes a plan that reads no outer row. */
    public RelNode shared(RelNode view) {
        return new SharedView(view);
    }

    /** Returns one row of no columns. */
    public RelNode oneRow() {
        return LogicalValues.create(cluster, rowType(0), ImmutableList.of(ImmutableList.of()));
    }

    public RelNode filter(RelNode input, Row row, RexNode condition) {
        return LogicalFilter.create(input, isTrue(condition), ImmutableSet.of(row.id));
    }

    public RelNode project(RelNode input, Row row, List<RexNode> columns) {
        return LogicalProject.create(input, List.of(), columns, rowType(columns.size()), Set.of(row.id));
    }

    public RelNode product(RelNode left, RelNode right) {
        return LogicalJoin.create(left, right, List.of(), rex.makeLiteral(true), Set.of(), JoinRelType.INNER);
    }

    public RelNode leftJoin(RelNode left, RelNode right, Row row, RexNode condition) {
        return LogicalJoin.create(left, right, List.of(), isTrue(condition), Set.of(row.id), JoinRelType.LEFT);
    }

    public RelNode distinct(RelNode input) {
        return LogicalAggregate.create(input, List.of(), ImmutableBitSet.range(width(input)), null, List.of());
    }

    /** Returns a row for each group of the first columns, with the functions after them; with no key, one row. */
    public RelNode groupBy(RelNode input, int keyCount, List<AggregateFunction> functions) {
        return new GroupBy(input, rowType(keyCount + functions.size()), keyCount, functions);
    }

    public RelNode rank(RelNode input, RankFunction function) {
        return new RankWindow(input, rowType(width(input) + 1), function);
    }

    /** Returns the first columns of the input. */
    public RelNode firstColumns(RelNode input, int count) {
        return count == width(input) ? input : project(input, row(input), columns(count));
    }

    public RelNode unionAll(RelNode left, RelNode right) {
        return LogicalUnion.create(List.of(left, right), true);
    }

    /** Like the other set operators, it needs the same types on both sides. */
    public RelNode union(RelNode left, RelNode right) {
        return LogicalUnion.create(List.of(left, right), false);
    }

    public RelNode intersect(RelNode left, RelNode right) {
        return LogicalIntersect.create(List.of(left, right), false);
    }

    public RelNode except(RelNode left, RelNode right) {
        return LogicalMinus.create(List.of(left, right), false);
    }

    public RelNode fixpoint(Source.Self self, RelNode seed, RelNode step, boolean all) {
        return new Fixpoint(self, seed, step, all);
    }

    /** Returns the first columns of the operator's own input. */
    public List<RexNode> columns(int count) {
        return IntStream.range(0, count).mapToObj(this::column).toList();
    }

    /** Returns a column of the operator's own input. */
    public RexNode column(int index) {
        return rex.makeInputRef(any, index);
    }

    /** Returns a column of the input of an operator around this subquery. */
    public RexNode outerColumn(Row row, int index) {
        return rex.makeFieldAccess(rex.makeCorrel(rowType(row.width), row.id), index);
    }

    public RexNode call(Operator operator, List<RexNode> operands) {
        return rex.makeCall(any, host(operator), operands);
    }

    public RexNode call(Operator operator, RexNode... operands) {
        return call(operator, List.of(operands));
    }

    public RexNode exists(RelNode query) {
        return call(Logic.AND, RexSubQuery.exists(query));
    }

    /** Returns {@code TRUE = SOME (query)}: the three-valued OR of the query's one column. */
    public RexNode some(RelNode query) {
        return call(
                Logic.AND,
                RexSubQuery.some(query, ImmutableList.of(rex.makeLiteral(true)), SqlStdOperatorTable.SOME_EQ));
    }

    /** Returns the one column of a query's only row, or NULL. The caller sees to it that there is no second. */
    public RexNode only(RelNode query) {
        return RexSubQuery.scalar(query);
    }

    private RexNode isTrue(RexNode condition) {
        return rex.makeCall(types.createSqlType(SqlTypeName.BOOLEAN), host(Logic.IS_TRUE), List.of(condition));
    }

    private HostOperator host(Operator operator) {
        return operators.computeIfAbsent(operator, key -> new HostOperator(key, operators.size()));
    }

    private RelDataType rowType(int width) {
        return types.createStructType(
                Collections.nCopies(width, any),
                IntStream.range(0, width).mapToObj(i -> "c" + i).toList());
    }
}
