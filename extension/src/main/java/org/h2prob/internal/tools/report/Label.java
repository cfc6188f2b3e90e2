package org.h2prob.internal.tools.report;

/**
 * A fact's short name, the same in all pictures of one explanation.
 *
 * @param number from 1, in the order of influence
 */
record Label(int number, String text) {
    /** The pixels that {@link #box} takes. */
    static final int WIDTH = 32;

    /** Returns the name and the text. */
    Html line() {
        return Html.of(
                "<span class=row data-key='f%d'><b class=fact>f%1$d</b> <span>%s</span></span>",
                number, Html.breakable(text));
    }

    /** Returns the name, or its negation, as a box of SVG around a point. */
    Html box(double x, double y, boolean present) {
        return Html.of(
                "<g class='%s' data-key='f%d' transform='translate(%.1f %.1f)'><title>%s</title>"
                        + "<rect x='-16' y='-9' width='32' height='18' rx='4'/><text>%sf%2$d</text></g>",
                present ? "fact" : "fact absent", number, x, y, present ? text : "not " + text, present ? "" : "¬");
    }
}
