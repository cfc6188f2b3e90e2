package org.h2prob.internal.tools.serve;

import java.util.regex.Pattern;

/** Some of PostgreSQL's SQL, as a pattern in any letter case, and what says the same to H2. */
record Phrase(Pattern original, String inH2) {
    Phrase(String original, String inH2) {
        this(Pattern.compile(original, Pattern.CASE_INSENSITIVE), inH2);
    }

    boolean isAllOf(String sql) {
        return original.matcher(sql).matches();
    }

    String replaceIn(String sql) {
        return original.matcher(sql).replaceAll(inH2);
    }
}
