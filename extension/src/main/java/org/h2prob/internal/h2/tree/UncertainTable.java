package org.h2prob.internal.h2.tree;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.h2.schema.Domain;
import org.h2.table.Column;
import org.h2.table.Table;
import org.h2prob.internal.Problem;
import org.jspecify.annotations.Nullable;

/**
 * A table with a probability column.
 *
 * @param blockKey the columns whose equal values make a block, or none if the rows are independent
 */
public record UncertainTable(Table table, Column probability, List<Column> blockKey) {
    /** Returns null for a certain table. */
    static @Nullable UncertainTable of(Table table) {
        Column probability = probabilityColumn(table);
        return probability == null ? null : new UncertainTable(table, probability, BlockDeclaration.key(table));
    }

    static @Nullable Column probabilityColumn(Table table) {
        List<Column> columns = Arrays.stream(table.getColumns())
                .filter(column -> isProbability(column.getDomain()))
                .toList();
        if (columns.size() > 1) {
            throw Problem.BAD_TABLE.error("Table " + table.getTraceSQL() + " has more than one PROBABILITY column: "
                    + columns.stream().map(Column::getTraceSQL).collect(Collectors.joining(", "))
                    + ". Keep one, and make the others DOUBLE PRECISION");
        }
        return columns.isEmpty() ? null : columns.get(0);
    }

    static boolean isProbability(@Nullable Domain declared) {
        for (Domain domain = declared; domain != null; domain = domain.getDomain()) {
            if (domain.getName().equalsIgnoreCase("PROBABILITY")) {
                return true;
            }
        }
        return false;
    }
}
