package org.h2prob.rules.internal.capture;

import java.util.List;
import org.h2prob.rules.internal.algebra.Read;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Source;

/** A leaf is the block that selects all of its source. */
final class ReadRule extends CaptureRule<Read> {
    ReadRule() {
        super(Read.class, 0);
    }

    @Override
    Block absorb(Read read, List<Block> inputs, Capture capture) {
        return read.source() instanceof Source.Self ? capture.ofRecursion(read.source()) : Block.of(read.source());
    }
}
