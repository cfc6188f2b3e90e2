package org.h2prob.rules.internal.capture;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.lineage.internal.query.Numbering;
import org.h2prob.rules.internal.algebra.RankWindow;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.RankFunction;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.block.Term;

/**
 * A ranking window is a source whose rows keep their {@link Identities}. Those break the last ties of a ROW_NUMBER,
 * which is then a RANK.
 *
 * <pre>{@code
 * SELECT town, ROW_NUMBER() OVER (ORDER BY amount, town) FROM claim
 *
 * SELECT town, RANK() OVER (ORDER BY amount, town, id) FROM (SELECT DISTINCT town, amount, _ROWID_ id FROM claim)
 * }</pre>
 */
final class RankRule extends CaptureRule<RankWindow> {
    RankRule() {
        super(RankWindow.class, 1);
    }

    @Override
    Block absorb(RankWindow window, List<Block> inputs, Capture capture) {
        RankFunction function = window.function();
        RankFunction.Kind kind = function.kind();
        int width = inputs.get(0).select().size();
        Block rows = Identities.append(inputs.get(0), kind != RankFunction.Kind.FIRST_ROW);
        List<Numbering.SortKey> order = new ArrayList<>(function.order());
        if (kind == RankFunction.Kind.ROW_NUMBER || kind == RankFunction.Kind.FIRST_ROW) {
            IntStream.range(width, rows.select().size())
                    .forEach(column -> order.add(new Numbering.SortKey(column, false, true)));
        }
        Block ranked = Block.of(
                new Source.Ranked(rows, new RankFunction(kind, function.partition(), order, function.type()), width));
        List<Term> select = new ArrayList<>(ranked.select().subList(0, width));
        select.add(ranked.select().get(rows.select().size()));
        return ranked.selecting(select);
    }
}
