package org.h2prob;

/**
 * A row of an uncertain table.
 *
 * @param rowId the row's {@code _ROWID_}
 * @param text the table's name and the row's other values as SQL literals, such as {@code SIGHTING('wren', 3)}
 */
public record Fact(String schema, String table, long rowId, String text) {
    @Override
    public String toString() {
        return text;
    }
}
