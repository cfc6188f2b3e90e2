package org.h2prob.tests.manual;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.tests.Session;

/** A result as a page shows it: a table, a long text or an error, where {@code ...} stands for what is left out. */
record ShownResult(String text) {
    private static final String GAP = "...";
    private static final Pattern DECORATION = Pattern.compile("[-+=|:\\s\\u2500-\\u257F]*|\\(\\d+ rows?.*\\)");
    private static final Pattern BAR = Pattern.compile("[|\\u2502]");
    private static final Pattern DECIMAL = Pattern.compile("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");

    boolean matches(SQLException error) {
        Matcher shown = Pattern.compile("ERROR (\\w+): (.*)", Pattern.DOTALL).matcher(text.strip());
        return shown.matches()
                && shown.group(1).equals(error.getSQLState())
                && fits(GAP + shown.group(2) + GAP, Session.message(error));
    }

    boolean matches(List<String> header, List<List<Object>> rows) {
        if (rows.size() == 1 && header.size() == 1 && rows.get(0).get(0) instanceof String cell) {
            if (fits(text, cell) || fits(String.join("\n", lines()), header.get(0) + "\n" + cell)) {
                return true;
            }
        }
        List<List<String>> shown = lines().stream().map(ShownResult::cells).toList();
        if (shown.isEmpty() || !shown.get(0).toString().equalsIgnoreCase(header.toString())) {
            return false;
        }
        for (int i = 1; i < shown.size(); i++) {
            if (shown.get(i).get(0).equals(GAP)) {
                return i <= rows.size();
            }
            if (i > rows.size() || !matchesRow(shown.get(i), rows.get(i - 1))) {
                return false;
            }
        }
        return shown.size() == rows.size() + 1;
    }

    private List<String> lines() {
        return text.lines()
                .filter(line -> !DECORATION.matcher(line.strip()).matches())
                .toList();
    }

    private static List<String> cells(String line) {
        String inner = line.stripTrailing().replaceFirst("^" + BAR + "(.*)" + BAR + "$", "$1");
        return Stream.of(BAR.split(inner, -1)).map(String::strip).toList();
    }

    private static boolean matchesRow(List<String> cells, List<Object> row) {
        return cells.size() == row.size()
                && IntStream.range(0, row.size()).allMatch(i -> matchesCell(cells.get(i), row.get(i)));
    }

    private static boolean matchesCell(String cell, Object value) {
        if (value == null) {
            return cell.equalsIgnoreCase("NULL");
        }
        if (!(value instanceof Number)
                || !DECIMAL.matcher(cell).matches()
                || !DECIMAL.matcher(value.toString()).matches()) {
            return fits(cell, value.toString());
        }
        BigDecimal shown = new BigDecimal(cell);
        BigDecimal rounding = shown.scale() == 0 ? BigDecimal.ZERO : shown.ulp().multiply(new BigDecimal("0.5"));
        // A page may show more digits of a double than the product promises.
        BigDecimal noise = value instanceof Double ? shown.abs().movePointLeft(12) : BigDecimal.ZERO;
        return new BigDecimal(value.toString()).subtract(shown).abs().compareTo(rounding.add(noise)) <= 0;
    }

    /** Compares two texts, apart from the length of white space and from gaps in the first. */
    private static boolean fits(String shown, String actual) {
        String pattern = Stream.of(squeeze(shown).split(" ?" + Pattern.quote(GAP) + " ?", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*"));
        return squeeze(actual).matches(pattern);
    }

    private static String squeeze(String text) {
        return text.strip().replaceAll("\\s+", " ");
    }
}
