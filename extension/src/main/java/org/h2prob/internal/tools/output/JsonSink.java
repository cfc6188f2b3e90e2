package org.h2prob.internal.tools.output;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Prints an array with an object for each row. JSON has no infinite numbers, so those are strings. */
final class JsonSink implements ResultPrinter.Sink {
    private final List<String> keys = new ArrayList<>();
    private final PrintWriter out;
    private boolean empty = true;

    JsonSink(List<String> names, PrintWriter out) {
        this.out = out;
        // Most readers keep only one value of a key that repeats.
        for (String name : names) {
            String key = name;
            for (int suffix = 1; keys.contains(key) || (suffix > 1 && names.contains(key)); suffix++) {
                key = name + "_" + suffix;
            }
            keys.add(key);
        }
    }

    @Override
    public void row(List<@Nullable Object> values) {
        StringJoiner object = new StringJoiner(", ", empty ? "[\n  {" : ",\n  {", "}");
        for (int column = 0; column < keys.size(); column++) {
            object.add(quote(keys.get(column)) + ": " + spell(values.get(column)));
        }
        out.print(object);
        empty = false;
    }

    @Override
    public void end() {
        out.print(empty ? "[]\n" : "\n]\n");
    }

    private static String spell(@Nullable Object value) {
        if (value == null) {
            return "null";
        }
        boolean text = value instanceof String || (value instanceof Double number && !Double.isFinite(number));
        return text ? quote(value.toString()) : Cells.exact(value);
    }

    /** Also escapes the less-than sign, so that the output can be pasted into a page's script. */
    private static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' || c == '\\') {
                quoted.append('\\').append(c);
            } else if (c == '\n') {
                quoted.append("\\n");
            } else if (c == '<' || Character.isISOControl(c)) {
                quoted.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
            } else {
                quoted.append(c);
            }
        }
        return quoted.append('"').toString();
    }
}
