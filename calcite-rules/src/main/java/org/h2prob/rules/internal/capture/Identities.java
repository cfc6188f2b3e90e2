package org.h2prob.rules.internal.capture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.block.Term;
import org.h2prob.rules.internal.block.ValueType;

/**
 * Selects hidden columns that tell a block's equal rows apart, so that a set has as many rows as SQL's bag.
 *
 * <pre>{@code
 * SELECT town FROM claim JOIN (SELECT t FROM a UNION ALL SELECT t FROM b) ON town = t
 *
 * SELECT town, claim._ROWID_, branch, id
 * FROM claim JOIN (SELECT t, FALSE branch, _ROWID_ id FROM a UNION SELECT t, TRUE, _ROWID_ FROM b) ON town = t
 * }</pre>
 */
final class Identities {
    private final boolean mustBeExact;
    private final Map<Source, Source> widened = new HashMap<>();

    private Identities(boolean mustBeExact) {
        this.mustBeExact = mustBeExact;
    }

    /**
     * Returns the block with the hidden columns after its own.
     *
     * @param mustBeExact false if it does no harm when some duplicates are still one row
     */
    static Block append(Block block, boolean mustBeExact) {
        return new Identities(mustBeExact).append(block);
    }

    private Block append(Block block) {
        Block wide = block.widened(this::widen);
        List<Term> select = new ArrayList<>(wide.select());
        for (int i = 0; i < wide.from().size(); i++) {
            select.addAll(
                    identity(block.from().get(i).source(), wide.from().get(i).columns()));
        }
        return wide.selecting(select);
    }

    /** Takes the columns of the source as it has been widened. */
    private List<Term> identity(Source source, List<Term> columns) {
        if (source instanceof Source.Table) {
            return columns.subList(columns.size() - 1, columns.size());
        }
        if (source instanceof Source.Union) {
            return columns.subList(source.width(), columns.size());
        }
        if (source instanceof Source.Grouped grouped) {
            return columns.subList(0, grouped.keyCount());
        }
        if (source instanceof Source.Ranked ranked) {
            return columns.subList(ranked.identity(), columns.size() - 1);
        }
        if (mustBeExact && source instanceof Source.Recursive recursive && recursive.saysAll()) {
            throw new UnsupportedQueryException(
                    "Counting the duplicates of the recursion "
                            + recursive.self().name(),
                    "Write UNION for its UNION ALL, so that each row counts once, or use PROB_SIMULATE");
        }
        return columns;
    }

    private Source widen(Source source) {
        if (!(source instanceof Source.Union union)) {
            return source;
        }
        Source wide = widened.get(union);
        if (wide == null) {
            wide = widen(union.branches().stream().map(this::append).toList(), union.width());
            widened.put(union, wide);
        }
        return wide;
    }

    /** Each branch gets its number in binary. Its hidden columns go to places that the branches share by domain. */
    private static Source widen(List<Block> branches, int width) {
        List<ValueType> places = new ArrayList<>();
        List<Map<Integer, Term>> placed = new ArrayList<>();
        for (Block branch : branches) {
            Map<Integer, Term> own = new HashMap<>();
            for (Term term : branch.select().subList(width, branch.select().size())) {
                int place = 0;
                while (place < places.size()
                        && (own.containsKey(place)
                                || places.get(place).domain() != term.type().domain())) {
                    place++;
                }
                if (place == places.size()) {
                    places.add(term.type());
                }
                own.put(place, term);
            }
            placed.add(own);
        }
        List<Block> wide = new ArrayList<>();
        for (int number = 0; number < branches.size(); number++) {
            List<Term> select = new ArrayList<>(branches.get(number).select().subList(0, width));
            for (int bit = 1; bit < branches.size(); bit *= 2) {
                select.add(Term.truth((number & bit) != 0));
            }
            for (int place = 0; place < places.size(); place++) {
                select.add(placed.get(number).getOrDefault(place, Term.call(new Operator.Null(places.get(place)))));
            }
            wide.add(branches.get(number).selecting(select));
        }
        return new Source.Union(wide);
    }
}
