package org.h2prob.rules.internal.block;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.h2prob.rules.internal.QueryLimit;
import org.jspecify.annotations.Nullable;

/** The set of {@code select} rows over all rows of {@code from} for which every term of {@code where} is TRUE. */
public final class Block {
    private final List<Occurrence> from;
    private final List<Term> where;
    private final List<Term> select;
    private final Set<Occurrence> free = new LinkedHashSet<>();
    private final int size;
    private final BitSet knownNullability = new BitSet();
    private final BitSet nullable = new BitSet();

    public Block(List<Occurrence> from, List<Term> where, List<Term> select) {
        this.from = List.copyOf(from);
        this.where = List.copyOf(where);
        this.select = List.copyOf(select);
        long nodes = 1;
        for (Occurrence occurrence : from) {
            for (Block inner : occurrence.source().blocks()) {
                free.addAll(inner.free);
                nodes += inner.free.isEmpty() ? 1 : inner.size;
            }
        }
        for (Term term : concat(where, select)) {
            free.addAll(term.free());
            nodes += term.size();
        }
        from.forEach(free::remove);
        size = QueryLimit.TERMS.check(nodes);
    }

    /** Returns the block that selects all of a source. */
    public static Block of(Source source) {
        Occurrence occurrence = new Occurrence(source);
        return new Block(List.of(occurrence), List.of(), occurrence.columns());
    }

    public List<Occurrence> from() {
        return from;
    }

    public List<Term> where() {
        return where;
    }

    public List<Term> select() {
        return select;
    }

    /** Returns the occurrences of enclosing blocks that this one reads. */
    public Set<Occurrence> free() {
        return free;
    }

    int size() {
        return size;
    }

    boolean isNullable(int column) {
        if (!knownNullability.get(column)) {
            nullable.set(column, select.get(column).isNullable());
            knownNullability.set(column);
        }
        return nullable.get(column);
    }

    /** Returns whether the block is an aggregate query with no GROUP BY and no HAVING. */
    public boolean hasOneRow() {
        return from.size() == 1
                && where.isEmpty()
                && from.get(0).source() instanceof Source.Grouped grouped
                && grouped.keyCount() == 0;
    }

    /** Returns the source if the block is just {@link #of} it, and otherwise null. */
    public @Nullable Source wholeSource() {
        return from.size() == 1 && where.isEmpty() && select.equals(from.get(0).columns())
                ? from.get(0).source()
                : null;
    }

    public Block selecting(List<Term> terms) {
        return new Block(from, where, terms);
    }

    public Block filter(List<Term> conditions) {
        return new Block(from, concat(where, conditions), select);
    }

    /** Returns the product with a block that has none of this one's occurrences. */
    public Block times(Block other) {
        return new Block(concat(from, other.from), concat(where, other.where), concat(select, other.select));
    }

    /** Returns an equal block with occurrences of its own. */
    public Block fresh() {
        return widened(UnaryOperator.identity());
    }

    /** As {@link #fresh}, where each source is replaced by one with the same rows and perhaps more columns. */
    public Block widened(UnaryOperator<Source> widening) {
        return new TermSubstitution(Map.of()).copy(this, widening);
    }

    private static <T> List<T> concat(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
