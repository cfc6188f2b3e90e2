package org.h2prob.rules.internal.capture;

import java.util.List;
import org.h2prob.rules.internal.algebra.SharedView;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Source;

/**
 * A shared view is a union of one branch. Like any union, it is not merged into the block that reads it.
 *
 * <pre>{@code
 * SELECT * FROM v a, v b
 *
 * SELECT * FROM (the one block of v) a, (the same block) b
 * }</pre>
 */
final class SharedViewRule extends CaptureRule<SharedView> {
    SharedViewRule() {
        super(SharedView.class, 0);
    }

    @Override
    Block absorb(SharedView view, List<Block> inputs, Capture capture) {
        return Block.of(new Source.Union(List.of(capture.once(view.plan()))));
    }
}
