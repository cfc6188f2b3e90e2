package org.h2prob.tests.oracle;

/** A row of an uncertain table. */
public record Event(Table table, int rowId) {
    public double probability() {
        return row().probability();
    }

    /** Returns a key that two events share exactly if they exclude each other. */
    String block() {
        return table.name() + " "
                + (table.kind() == Table.Kind.EXCLUSIVE ? row().values().get(0) : rowId);
    }

    String insert() {
        return "INSERT INTO %s(_ROWID_, %s, p) VALUES (%d, %s)"
                .formatted(table.name(), String.join(", ", table.columns()), rowId, table.literals(row()));
    }

    String delete() {
        return "DELETE FROM " + table.name() + " WHERE _ROWID_ = " + rowId;
    }

    private Table.Row row() {
        return table.rows().get(rowId - 1);
    }
}
