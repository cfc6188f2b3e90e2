package org.h2prob.internal.h2.translate;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.command.query.SelectUnion;
import org.h2.command.query.SelectUnion.UnionType;
import org.h2.result.SortOrder;
import org.h2.table.CTE;
import org.h2.table.DerivedTable;
import org.h2.table.QueryExpressionTable;
import org.h2.table.Table;
import org.h2.table.VirtualTable;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.internal.h2.scalar.Meaning;
import org.h2prob.internal.h2.scalar.Template;
import org.h2prob.internal.h2.tree.Dependencies;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.internal.h2.values.Domains;
import org.h2prob.lineage.internal.query.Numbering;
import org.h2prob.rules.internal.QueryLimit;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Source;
import org.jspecify.annotations.Nullable;

/**
 * Translates queries and the tables that they read. A part that reads no uncertain table is one leaf, whatever is in
 * it; views, CTEs and derived tables over uncertain ones are expanded.
 */
public final class Translation {

    final Algebra algebra = new Algebra();
    final Dependencies dependencies;
    final Domains domains;
    final LeafTables leaves;
    final QueryText text;
    final Template.Factory templates;

    private final Budget budget;
    private final IdentityHashMap<Table, Expansion> expansions = new IdentityHashMap<>();
    private final IdentityHashMap<Table, Source.Self> openRecursions = new IdentityHashMap<>();
    private int recursionCount;
    private int selfReads;

    /** The tables that the query or view in hand has read so far, with those of the views merged into it. */
    private int tableUses;

    private int depth;

    private record Expansion(RelNode plan, int tableUses, boolean readsOpenRecursion) {}

    public Translation(QueryText text, Dependencies dependencies, Domains domains, Budget budget) {
        this.text = text;
        this.dependencies = dependencies;
        this.domains = domains;
        this.budget = budget;
        leaves = new LeafTables(text, dependencies, domains);
        templates = new Template.Factory(text.session());
    }

    public RelNode plan() {
        return query(text.query(), null);
    }

    void checkStop() {
        budget.check();
    }

    public LeafTables leaves() {
        return leaves;
    }

    RelNode query(Query query, @Nullable Scope outer) {
        if (!dependencies.isUncertain(query) && Tree.outerColumns(query).isEmpty() && !isConstantRow(query)) {
            return algebra.firstColumns(read(leaves.of(query)), query.getColumnCount());
        }
        return translate(query, outer, Cuts.isLimited(query));
    }

    /** Translates a query as if it had no LIMIT. */
    RelNode allRows(Query query, @Nullable Scope outer) {
        return translate(query, outer, false);
    }

    private RelNode translate(Query query, @Nullable Scope outer, boolean isLimited) {
        budget.check();
        QueryLimit.NESTING.check(++depth);

        RelNode plan;
        if (query instanceof Select select) {
            plan = new SelectTranslation(this, select, outer).plan(isLimited);
        } else if (query instanceof SelectUnion union) {
            depth--;
            plan = setOperation(union, outer);
            plan = isLimited ? new Cuts(this, union).limit(plan, outer) : plan;
            depth++;
        } else {
            throw new UnsupportedQueryException(
                    "A VALUES list that depends on other rows", "Write it as a UNION of SELECTs");
        }
        depth--;
        return plan;
    }

    /** A row of constants, such as the seed of a recursion, says more as constants than as a table. */
    private static boolean isConstantRow(Query query) {
        return query instanceof Select && query.isConstantQuery() && query.getIfSingleRow() != null;
    }

    private RelNode setOperation(SelectUnion union, @Nullable Scope outer) {
        checkChainLength(union);
        List<TypeInfo> types = text.types(union);
        RelNode left = converted(union.getLeft(), outer, types);
        RelNode right = converted(union.getRight(), outer, types);
        return switch (union.getUnionType()) {
            case UNION -> algebra.union(left, right);
            case UNION_ALL -> algebra.unionAll(left, right);
            case INTERSECT -> algebra.intersect(left, right);
            case EXCEPT -> algebra.except(left, right);
        };
    }

    /** Refuses a long chain at its top, since its tables are counted only at its bottom. */
    private static void checkChainLength(SelectUnion union) {
        int length = 0;
        for (Query link = union; link instanceof SelectUnion longer; link = longer.getLeft()) {
            QueryLimit.TABLES.check(++length);
        }
    }

    /** Translates a branch of a set operation, and converts its columns to the types of the whole. */
    private RelNode converted(Query query, @Nullable Scope outer, List<TypeInfo> types) {
        RelNode plan = query(query, outer);
        List<TypeInfo> given = text.types(query);
        IntPredicate differs = i -> needsConversion(given.get(i), types.get(i));
        List<RexNode> columns = IntStream.range(0, types.size())
                .mapToObj(i -> differs.test(i) ? convert(algebra.column(i), types.get(i)) : algebra.column(i))
                .toList();
        return IntStream.range(0, types.size()).anyMatch(differs)
                ? algebra.project(plan, algebra.row(plan), columns)
                : plan;
    }

    /** Within one type, H2 converts only what has parts or labels, and takes the padding off a CHAR. */
    private static boolean needsConversion(TypeInfo from, TypeInfo to) {
        return to.getValueType() > Value.NULL
                && (from.getValueType() != to.getValueType()
                        || to.getValueType() == Value.CHAR
                        || to.getExtTypeInfo() != null);
    }

    RexNode convert(RexNode value, TypeInfo type) {
        String name = Value.getTypeName(type.getValueType());
        return algebra.call(
                Operator.Opaque.around(new Meaning.Conversion(type), "", " AS " + name, domains.type(type)), value);
    }

    /** Returns a value where a condition is true, and NULL elsewhere. The value is evaluated only there. */
    RexNode guarded(RexNode condition, RexNode value, TypeInfo type) {
        Operator guarded = new Operator.Opaque(
                new Meaning.Guarded(), List.of("CASE WHEN ", " THEN ", " END"), List.of(0, 1), domains.type(type));
        return algebra.call(guarded, condition, value);
    }

    RexNode number(long number) {
        return algebra.call(new Operator.Opaque(
                new Meaning.Constant(number),
                List.of(Long.toString(number)),
                List.of(),
                domains.type(TypeInfo.TYPE_BIGINT)));
    }

    /** Takes one of the sort types of {@link SortOrder}, which may leave the place of NULL to the database. */
    Numbering.SortKey sortKey(int column, int sortType) {
        int explicit = text.session().getDatabase().getDefaultNullOrdering().addExplicitNullOrdering(sortType);
        return new Numbering.SortKey(
                column, (explicit & SortOrder.DESCENDING) != 0, (explicit & SortOrder.NULLS_FIRST) != 0);
    }

    /** Returns whether a table is read as it is, so that an expression over it alone needs no analysis. */
    boolean isLeaf(Table table) {
        return !(table instanceof QueryExpressionTable) || !dependencies.isUncertainTable(table);
    }

    RelNode table(Table table) {
        if (table instanceof VirtualTable && dependencies.isUncertain(table)) {
            throw new UnsupportedQueryException(
                    "A subquery in a VALUES list or in the arguments of a table function", "Write it as a join");
        }
        if (isLeaf(table)) {
            return read(leaves.of(table));
        }
        Source.Self self = openRecursions.get(table);
        if (self != null) {
            selfReads++;
            return read(self);
        }
        Expansion view = expansions.get(table);
        if (view == null) {
            int usesAround = tableUses;
            int selfReadsBefore = selfReads;
            tableUses = 0;
            RelNode plan = table instanceof CTE cte && cte.isRecursive()
                    ? recursion(cte, text.recursiveBody(cte))
                    : query(text.body((QueryExpressionTable) table), null);
            view = new Expansion(plan, tableUses, selfReads > selfReadsBefore && !openRecursions.isEmpty());
            tableUses = usesAround;
            expansions.put(table, view);
        }
        boolean isShared = !(table instanceof DerivedTable)
                && !view.readsOpenRecursion
                && view.tableUses > 1
                && tableUses + view.tableUses > Tuning.MAX_MERGED_TABLES;
        selfReads += view.readsOpenRecursion ? 1 : 0;
        tableUses = QueryLimit.TABLES.check(tableUses + (isShared ? 1 : view.tableUses));
        return isShared ? algebra.shared(view.plan) : view.plan;
    }

    /** H2 converts nothing between the seed and the step: each value keeps the type that it was made with. */
    private RelNode recursion(CTE cte, Query body) {
        if (!(body instanceof SelectUnion union)
                || (union.getUnionType() != UnionType.UNION && union.getUnionType() != UnionType.UNION_ALL)) {
            throw new UnsupportedQueryException(
                    "Recursion that is not a UNION",
                    "Write " + cte.getName() + " as a first SELECT, UNION, and a step");
        }
        if (Cuts.isLimited(union)) {
            throw new UnsupportedQueryException(
                    "LIMIT or OFFSET on the UNION of a recursion",
                    "Bound the recursion by a condition in its step, or use PROB_SIMULATE");
        }

        Source.Self self = new Source.Self(recursionCount++, cte.getName(), leaves.fields(cte, union));
        openRecursions.put(cte, self);
        RelNode plan = algebra.fixpoint(
                self,
                query(union.getLeft(), null),
                query(union.getRight(), null),
                union.getUnionType() == UnionType.UNION_ALL);
        openRecursions.remove(cte);
        return plan;
    }

    private RelNode read(Source source) {
        QueryLimit.TABLES.check(++tableUses);
        return algebra.read(source);
    }
}
