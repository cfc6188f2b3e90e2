package org.h2prob.internal.h2.tree;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.command.query.TableValueConstructor;
import org.h2.expression.Expression;
import org.h2.expression.function.CastSpecification;
import org.h2.schema.Domain;
import org.h2.table.Column;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.table.TableValueConstructorTable;
import org.h2.value.DataType;
import org.h2.value.Value;
import org.h2prob.internal.Problem;

/** Finds the mistakes after which rows that were meant to be uncertain are certain, and every probability is 1. */
public final class LostUncertainty {
    private static final Pattern LIKE_A_PROBABILITY =
            Pattern.compile("(?i)p|(.*_)?(prob|proba|probability|confidence|likelihood)(_.*)?");

    private LostUncertainty() {}

    /** Returns a numeric column of a stored table that is named like a probability, if there is one. */
    public static Optional<Column> lookalike(List<Table> tables) {
        return tables.stream()
                .filter(table -> !table.isView())
                .flatMap(table -> Arrays.stream(table.getColumns()))
                .filter(column -> DataType.isNumericType(column.getType().getValueType())
                        && LIKE_A_PROBABILITY.matcher(column.getName()).matches())
                .findFirst();
    }

    /**
     * Refuses a cast to PROBABILITY in the select list of a query over certain rows.
     *
     * @param selectsCast whether the text has one, since H2 keeps no trace of the cast of a constant
     */
    static void refuseCasts(Query root, boolean selectsCast, Dependencies dependencies) {
        for (Object query : Tree.all(root, Object.class)) {
            boolean casts =
                    selected(query).stream().anyMatch(item -> casts(item) || (selectsCast && isConstantDouble(item)));
            if (casts && !readsUncertainTable(query, dependencies)) {
                throw Problem.UNSUPPORTED.error(
                        "CAST(... AS PROBABILITY) does not make rows uncertain: only a column of"
                                + " a table does. Declare one, such as ALTER TABLE t ADD p PROBABILITY GENERATED ALWAYS AS"
                                + " (score / 1000.0), or CREATE TABLE t(id INT, p PROBABILITY) AS SELECT ...");
            }
        }
    }

    private static List<Expression> selected(Object node) {
        if (node instanceof Select select) {
            return Tree.selected(select);
        }
        boolean isValues = node instanceof TableValueConstructor || node instanceof TableValueConstructorTable;
        return isValues ? Tree.all(node, Expression.class) : List.of();
    }

    private static boolean readsUncertainTable(Object query, Dependencies dependencies) {
        return Tree.parts(query).stream()
                .anyMatch(
                        part -> part instanceof TableFilter filter && dependencies.isUncertainTable(filter.getTable()));
    }

    private static boolean casts(Expression item) {
        return Tree.own(item, CastSpecification.class).stream()
                .anyMatch(cast ->
                        Fields.find(cast, "domain") instanceof Domain domain && UncertainTable.isProbability(domain));
    }

    private static boolean isConstantDouble(Expression item) {
        return item.isConstant() && item.getType().getValueType() == Value.DOUBLE;
    }
}
