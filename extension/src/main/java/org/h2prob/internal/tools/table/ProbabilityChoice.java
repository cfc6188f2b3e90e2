package org.h2prob.internal.tools.table;

import java.util.List;
import java.util.function.Consumer;
import org.h2prob.internal.tools.table.Hints.Setting;
import org.h2prob.internal.tools.text.BadFileException;
import org.jspecify.annotations.Nullable;

/**
 * Where a file's probabilities come from: a column, an expression, or neither if its rows are certain.
 *
 * <p>What the user has named goes before a column with a usual name. But among several files, a constant is only for
 * those that have no such column.
 */
record ProbabilityChoice(@Nullable String column, @Nullable Setting expression) {
    private static final ProbabilityChoice CERTAIN = new ProbabilityChoice(null, null);

    static ProbabilityChoice of(RowSource source, String table, Hints hints, Consumer<String> notes)
            throws BadFileException {
        if (hints.certain().stream().map(Names::of).anyMatch(table::equals)) {
            return CERTAIN;
        }
        List<String> names = source.names();
        List<String> columns = names.stream()
                .filter(name -> hints.namesProbability(table, name))
                .toList();
        if (columns.isEmpty()) {
            columns = names.stream().filter(Names::isUsualForProbability).toList();
            Setting expression = expression(source, table, hints, hints.severalFiles() && !columns.isEmpty());
            if (expression != null) {
                return new ProbabilityChoice(null, expression);
            }
        }
        if (columns.size() > 1) {
            throw new BadFileException(
                    source.file(),
                    "the probability could be in " + String.join(" or ", columns) + "; say which with --probability "
                            + table + "." + columns.get(0));
        } else if (columns.isEmpty()) {
            notes.accept(
                    source.file() + ": no column is named p, prob, probability or confidence, so its rows are certain"
                            + " (see --probability)");
            return CERTAIN;
        }
        return new ProbabilityChoice(columns.get(0), null);
    }

    private static @Nullable Setting expression(RowSource source, String table, Hints hints, boolean keepsOwn)
            throws BadFileException {
        List<Setting> fitting = Setting.forTable(hints.probability(), table).stream()
                .filter(setting -> new ProbabilityExpression(setting.value()).fits(table, source.names()))
                .toList();
        List<Setting> specific = fitting.stream()
                .filter(setting ->
                        setting.table() != null || !new ProbabilityExpression(setting.value()).isConstant(table))
                .toList();
        List<Setting> chosen = specific.isEmpty() && !keepsOwn ? fitting : specific;
        if (chosen.size() > 1) {
            String first = chosen.get(0).value();
            throw new BadFileException(
                    source.file(),
                    "the probability could be " + first + " or " + chosen.get(1).value()
                            + "; name the table of each, as in --probability '" + table + "=" + first + "'");
        }
        return chosen.isEmpty() ? null : chosen.get(0);
    }
}
