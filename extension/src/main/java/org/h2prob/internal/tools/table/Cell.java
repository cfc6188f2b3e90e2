package org.h2prob.internal.tools.table;

/**
 * A value and its place, for messages.
 *
 * @param place such as {@code line 3}
 */
public record Cell(String place, String column, String text) {
    private static final int SHOWN = 60;

    @Override
    public String toString() {
        String shown = text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text;
        return place + ", column " + column + ": " + (text.isEmpty() ? "an empty cell" : "'" + shown + "'");
    }
}
