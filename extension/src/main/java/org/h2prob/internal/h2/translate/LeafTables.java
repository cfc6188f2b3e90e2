package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import org.h2.command.query.Query;
import org.h2.command.query.SelectUnion;
import org.h2.expression.ExpressionColumn;
import org.h2.table.CTE;
import org.h2.table.Column;
import org.h2.table.DerivedTable;
import org.h2.table.Table;
import org.h2.util.HasSQL;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2prob.internal.h2.tree.ComputedTable;
import org.h2prob.internal.h2.tree.Dependencies;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.internal.h2.tree.UncertainTable;
import org.h2prob.internal.h2.values.Domain;
import org.h2prob.internal.h2.values.Domains;
import org.h2prob.rules.internal.block.Field;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.block.ValueType;
import org.jspecify.annotations.Nullable;

/** The tables at the leaves of a query's algebra. Each is the very object that H2 resolved, and is never named again. */
public final class LeafTables {
    /**
     * What a leaf reads.
     *
     * @param query the query behind it, if it stands for one
     */
    public record Leaf(
            Table table,
            @Nullable UncertainTable uncertain,
            @Nullable Query query) {}

    private final QueryText text;
    private final Dependencies dependencies;
    private final Domains domains;
    private final List<Leaf> leaves = new ArrayList<>();
    private final IdentityHashMap<Table, Source.Table> sources = new IdentityHashMap<>();

    LeafTables(QueryText text, Dependencies dependencies, Domains domains) {
        this.text = text;
        this.dependencies = dependencies;
        this.domains = domains;
    }

    public Leaf get(Source.Table source) {
        return leaves.get(source.id());
    }

    /** Returns the source for a table. Its columns are the table's, and then its row id, or else the row's position. */
    Source.Table of(Table table) {
        return sources.computeIfAbsent(
                table,
                key -> add(
                        table,
                        table instanceof DerivedTable derived ? describe(derived.getQuery()) : table.getName(),
                        null));
    }

    /** Returns the source for a query that reads only certain tables and no outer row. */
    Source.Table of(Query query) {
        return add(new ComputedTable(text.session(), text.types(query), () -> query.query(0)), describe(query), query);
    }

    /** Returns the columns of a recursion. One whose seed and step differ in type holds values of both, and passes them on. */
    List<Field> fields(CTE cte, SelectUnion body) {
        Column[] columns = cte.getColumns();
        List<TypeInfo> seed = text.types(body.getLeft());
        List<TypeInfo> step = text.types(body.getRight());
        BitSet mixed = new BitSet();
        for (int round = 0; round < columns.length; round++) {
            for (int i = 0; i < columns.length; i++) {
                TypeInfo declared = columns[i].getType();
                boolean readsMixed = Tree.all(body.getRight().getExpressions().get(i), ExpressionColumn.class).stream()
                        .map(ExpressionColumn::getColumn)
                        .anyMatch(read -> Tree.same(read.getTable(), cte) && mixed.get(read.getColumnId()));
                mixed.set(
                        i,
                        !holds(declared, seed.get(i))
                                || !holds(declared, step.get(i))
                                || (readsMixed && !Domain.isInteger(declared.getValueType())));
            }
        }
        return Arrays.stream(columns)
                .map(column -> field(
                        column,
                        mixed.get(column.getColumnId())
                                ? domains.ofAnyValues(column.getType())
                                : domains.type(column.getType())))
                .toList();
    }

    private static boolean holds(TypeInfo declared, TypeInfo given) {
        int type = given.getValueType();
        return type == declared.getValueType()
                || type == Value.NULL
                || (Domain.isInteger(type) && Domain.isInteger(declared.getValueType()));
    }

    private List<Field> fields(Table table) {
        List<Field> fields = new ArrayList<>(
                table instanceof CTE cte && cte.isRecursive() && text.recursiveBody(cte) instanceof SelectUnion body
                        ? fields(cte, body)
                        : Arrays.stream(table.getColumns())
                                .map(column -> field(column, domains.type(column.getType())))
                                .toList());
        fields.add(new Field(Column.ROWID, domains.type(TypeInfo.TYPE_BIGINT), false));
        return fields;
    }

    private Source.Table add(Table table, String description, @Nullable Query query) {
        UncertainTable uncertain = dependencies.uncertainTable(table);
        leaves.add(new Leaf(table, uncertain, query));
        return new Source.Table(leaves.size() - 1, description, uncertain != null, fields(table));
    }

    private static Field field(Column column, ValueType type) {
        return new Field(column.getTraceSQL(), type, column.isNullable());
    }

    private static String describe(Query query) {
        return '(' + query.getPlanSQL(HasSQL.TRACE_SQL_FLAGS).replaceAll("\\s+", " ") + ')';
    }
}
