package org.h2prob.rules.internal.block;

import java.util.List;
import java.util.stream.IntStream;

/** One use of a source in a block, as an alias is in SQL. Occurrences are compared by identity. */
public final class Occurrence {
    private final Source source;

    public Occurrence(Source source) {
        this.source = source;
    }

    public Source source() {
        return source;
    }

    public Term column(int index) {
        return new Term.Column(this, index);
    }

    public List<Term> columns() {
        return IntStream.range(0, source.width()).mapToObj(this::column).toList();
    }
}
