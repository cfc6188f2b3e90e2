package org.h2prob.rules.internal.capture;

import java.util.List;
import org.h2prob.rules.internal.algebra.GroupBy;
import org.h2prob.rules.internal.block.AggregateFunction;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Source;

/**
 * A grouping is a source. If it counts or adds, its rows keep their {@link Identities}.
 *
 * <pre>{@code
 * SELECT town, SUM(amount) FROM claim GROUP BY town
 *
 * SELECT town, SUM(amount) FROM (SELECT DISTINCT town, amount, _ROWID_ FROM claim) GROUP BY town
 * }</pre>
 */
final class GroupByRule extends CaptureRule<GroupBy> {
    GroupByRule() {
        super(GroupBy.class, 1);
    }

    @Override
    Block absorb(GroupBy groupBy, List<Block> inputs, Capture capture) {
        Block input = inputs.get(0);
        List<AggregateFunction> functions = groupBy.functions();
        if (functions.isEmpty() && groupBy.keyCount() > 0) {
            return capture.distinct(input.selecting(input.select().subList(0, groupBy.keyCount())));
        }
        Block rows = functions.stream().anyMatch(AggregateFunction::countsDuplicates)
                ? Identities.append(input, true)
                : input;
        return Block.of(new Source.Grouped(
                rows, groupBy.keyCount(), functions, input.select().size()));
    }
}
