package org.h2prob.rules.internal.block;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Replaces the columns of some occurrences by terms. A block that changes gets new occurrences, so none is captured. */
public final class TermSubstitution {
    private final Map<Occurrence, List<Term>> replacements;

    /** A subquery that stands in two places, as under BETWEEN, stays one subquery. */
    private final Map<Block, Block> copies = new HashMap<>();

    TermSubstitution(Map<Occurrence, List<Term>> replacements) {
        this.replacements = replacements;
    }

    public static TermSubstitution of(Occurrence occurrence, List<Term> columns) {
        return new TermSubstitution(Map.of(occurrence, columns));
    }

    public Term apply(Term term) {
        if (term instanceof Term.Column column) {
            List<Term> columns = replacements.get(column.occurrence());
            return columns == null ? term : columns.get(column.index());
        }
        if (term instanceof Term.Call call) {
            return Term.call(call.operator(), apply(call.operands()));
        }
        return term instanceof Term.Only only
                ? new Term.Only(apply(only.block()))
                : new Term.Some(apply(((Term.Some) term).block()));
    }

    public List<Term> apply(List<Term> terms) {
        return terms.stream().map(this::apply).toList();
    }

    private Block apply(Block block) {
        return Collections.disjoint(replacements.keySet(), block.free())
                ? block
                : copies.computeIfAbsent(block, key -> copy(block, UnaryOperator.identity()));
    }

    Block copy(Block block, UnaryOperator<Source> widening) {
        TermSubstitution inner = new TermSubstitution(new HashMap<>(replacements));
        List<Occurrence> from = new ArrayList<>();
        for (Occurrence old : block.from()) {
            List<Block> blocks =
                    old.source().blocks().stream().map(inner::apply).toList();
            Occurrence renamed = new Occurrence(widening.apply(old.source().with(blocks)));
            inner.replacements.put(old, renamed.columns());
            from.add(renamed);
        }
        return new Block(from, inner.apply(block.where()), inner.apply(block.select()));
    }
}
