package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.h2.command.QueryScope;
import org.h2.command.query.Query;
import org.h2.expression.Expression;
import org.h2.table.CTE;
import org.h2.table.Column;
import org.h2.table.DerivedTable;
import org.h2.table.QueryExpressionTable;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.util.HasSQL;
import org.h2.value.TypeInfo;
import org.h2prob.internal.h2.tree.ComputedTable;
import org.h2prob.internal.h2.tree.Dependencies;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.internal.h2.tree.UncertainTable;
import org.h2prob.internal.h2.values.Domains;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.block.Field;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.lowering.Requests;
import org.jspecify.annotations.Nullable;

/**
 * The tables at the leaves of a query's algebra, and the names by which the SQL that we write reaches them.
 *
 * <p>Each is put in a {@link QueryScope} as the very object that H2 resolved, as if it were a CTE. So a derived table,
 * a table function or a temporary table needs no text of its own, and cannot be resolved differently a second time.
 */
public final class Leaves {
    /**
     * What a leaf reads.
     *
     * @param name how to write it in a FROM clause
     * @param query the query behind it, if it stands for one
     */
    public record Leaf(
            Table table,
            String name,
            @Nullable UncertainTable uncertain,
            @Nullable Query query) {}

    private final QueryText text;
    private final Dependencies dependencies;
    private final Domains domains;
    private final QueryScope scope = new QueryScope(null);
    private final List<Leaf> leaves = new ArrayList<>();
    private final IdentityHashMap<Table, Source.Table> sources = new IdentityHashMap<>();

    Leaves(QueryText text, Dependencies dependencies, Domains domains) {
        this.text = text;
        this.dependencies = dependencies;
        this.domains = domains;
    }

    public Leaf get(Source.Table source) {
        return leaves.get(source.id());
    }

    public QueryScope scope() {
        return scope;
    }

    /** Puts a table in the scope, and returns its name there as SQL. */
    public String name(Table table) {
        String name = "h2prob table " + scope.tableSubqueries.size();
        scope.tableSubqueries.put(name, table);
        return '"' + name + '"';
    }

    /** Returns the source for a table. Its columns are the table's, and then its row id if it has one. */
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
        return add(new ComputedTable(text.session(), types(query), () -> query.query(0)), describe(query), query);
    }

    /** Returns the types of a query's columns. */
    public static List<TypeInfo> types(Query query) {
        return query.getExpressions().stream()
                .limit(query.getColumnCount())
                .map(Expression::getType)
                .toList();
    }

    List<Field> fields(Table table) {
        return Stream.concat(Arrays.stream(table.getColumns()), Stream.ofNullable(table.getRowIdColumn()))
                .map(this::field)
                .toList();
    }

    /** Lets an expression's SQL find those of the CTEs around it that its subqueries name. */
    void exposeCtes(Expression expression, Set<Table> declaredAround) {
        for (TableFilter filter : Tree.all(expression, TableFilter.class)) {
            exposeCtes(filter.getTable(), declaredAround);
        }
    }

    private void exposeCtes(Table table, Set<Table> declaredAround) {
        if (declaredAround.contains(table)) {
            Table other = scope.tableSubqueries.putIfAbsent(table.getName(), table);
            if (other != null && !Tree.same(other, table)) {
                throw new UnsupportedQueryException(
                        "Reading two different WITH queries named " + table.getName() + " in subqueries",
                        "Rename one of them");
            }
        } else if (table instanceof DerivedTable || table instanceof CTE) {
            for (TableFilter filter : Tree.all(((QueryExpressionTable) table).getQuery(), TableFilter.class)) {
                exposeCtes(filter.getTable(), declaredAround);
            }
        }
    }

    private Source.Table add(Table table, String description, @Nullable Query query) {
        UncertainTable uncertain = dependencies.uncertainTable(table);
        leaves.add(new Leaf(table, name(table), uncertain, query));
        return new Source.Table(leaves.size() - 1, description, uncertain != null, fields(table));
    }

    private Field field(Column column) {
        return new Field(column.getSQL(HasSQL.DEFAULT_SQL_FLAGS), domains.type(column.getType()), column.isNullable());
    }

    private static String describe(Query query) {
        return '(' + Requests.readable(query.getPlanSQL(HasSQL.TRACE_SQL_FLAGS)) + ')';
    }
}
