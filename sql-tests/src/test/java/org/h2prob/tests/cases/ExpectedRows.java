package org.h2prob.tests.cases;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Compares a result with the lines that a case file gives for it. */
final class ExpectedRows {
    private static final Pattern NUMBER = Pattern.compile("-?\\d*\\.?\\d+([eE][-+]?\\d+)?");
    private static final BigDecimal RELATIVE_ERROR = new BigDecimal("1e-9");
    private static final double NEARLY_ZERO = 1e-12;

    private ExpectedRows() {}

    static boolean match(List<String> lines, List<List<Object>> rows) {
        return lines.size() == rows.size()
                && IntStream.range(0, rows.size()).allMatch(i -> matchRow(lines.get(i), rows.get(i)));
    }

    private static boolean matchRow(String line, List<Object> row) {
        String[] cells = line.split(" \\| ", -1);
        return cells.length == row.size()
                && IntStream.range(0, cells.length).allMatch(i -> matchCell(cells[i], row.get(i)));
    }

    private static boolean matchCell(String cell, Object value) {
        String text = Objects.toString(value, "NULL");
        if (value instanceof Number number && cell.equals("~0")) {
            return Math.abs(number.doubleValue()) < NEARLY_ZERO;
        }
        if (!(value instanceof Number)
                || !NUMBER.matcher(cell).matches()
                || !NUMBER.matcher(text).matches()) {
            return cell.equals(text);
        }
        BigDecimal expected = new BigDecimal(cell);
        BigDecimal actual = new BigDecimal(text);
        // A count of sixty digits has to be right in the last of them.
        boolean whole = !(value instanceof Double) && actual.scale() <= 0 && expected.scale() == 0;
        BigDecimal slack = whole ? BigDecimal.ZERO : expected.abs().multiply(RELATIVE_ERROR);
        return actual.subtract(expected).abs().compareTo(slack) <= 0;
    }
}
