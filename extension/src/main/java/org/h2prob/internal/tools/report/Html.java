package org.h2prob.internal.tools.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Markup that is safe to put in a page. Text becomes markup only by being escaped. */
final class Html {
    static final Html EMPTY = new Html("");

    private final String markup;

    private Html(String markup) {
        this.markup = markup;
    }

    /** Fills a constant template as {@link String#format} does, escaping every value but numbers and markup. */
    @SuppressWarnings("AnnotateFormatMethod")
    static Html of(String template, Object... values) {
        Object[] safe = Arrays.stream(values)
                .map(value -> value instanceof Html || value instanceof Number ? value : escape(value.toString()))
                .toArray();
        return new Html(String.format(Locale.ROOT, template, safe));
    }

    /** Wraps a style sheet or a script of our own. */
    static Html trusted(String markup) {
        return new Html(markup);
    }

    /** Returns a paragraph in small print. */
    static Html note(String text) {
        return of("<p class=note>%s</p>", text);
    }

    static Html join(Stream<Html> parts) {
        return new Html(parts.map(Html::toString).collect(Collectors.joining("\n")));
    }

    /** Returns text that may be broken after the punctuation inside long names, such as URLs and concept:city:york. */
    static Html breakable(String text) {
        return new Html(Arrays.stream(text.split("(?<=[:/_.])(?=\\p{L})"))
                .map(Html::escape)
                .collect(Collectors.joining("<wbr>")));
    }

    /** Spells a probability or a difference of two to four digits. Near 1, it keeps two digits of the gap, or says so. */
    static String number(double value) {
        if (value > 0.999999 && value < 1) {
            return ">\u00A00.999999";
        }
        BigDecimal exact = BigDecimal.valueOf(value);
        BigDecimal rest = BigDecimal.ONE.subtract(exact);
        boolean nearOne = value > 0.999 && value < 1;
        return (nearOne
                        ? BigDecimal.ONE.subtract(rest.round(new MathContext(2)))
                        : exact.round(new MathContext(Math.abs(value) < 1e-4 ? 2 : 4)))
                .stripTrailingZeros()
                .toString()
                .replace('E', 'e');
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;")
                .replaceAll("[\\p{Cc}&&[^\\s]]", "\uFFFD");
    }

    @Override
    public String toString() {
        return markup;
    }
}
