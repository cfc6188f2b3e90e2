package org.h2prob.compiler.internal.treewidth;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.number.Extended;
import org.h2prob.compiler.internal.questions.Weights;
import org.h2prob.compiler.internal.tape.LeafWeights;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.compiler.internal.tape.Machine;
import org.jspecify.annotations.Nullable;

/** Gives the probabilities of a circuit's outputs one at a time, on one thread. Small cones of one shape share a tape. */
final class ConeWeigher implements AutoCloseable {
    private static final int MAX_SHAPE_WIRES = 256;
    private static final int MAX_SHAPE_COST = 1 << 16;
    private static final int MAX_SHAPES = 1024;

    private final Weights weights;
    private final boolean belowDoubles;
    private final Budget budget;
    private final ConeExtractor extractor;
    private final Map<Shape, BoundTape> tapes = new HashMap<>();
    private @Nullable Machine machine;

    private record Shape(IntList starts, IntList inputs) {}

    ConeWeigher(Circuit circuit, Weights weights, boolean belowDoubles, Budget parent) {
        this.weights = weights;
        this.belowDoubles = belowDoubles;
        budget = parent.scope();
        extractor = new ConeExtractor(circuit, budget);
    }

    int measure(int output) {
        return extractor.measure(output);
    }

    Chance weigh(int output, Limit limit) {
        if (Circuit.node(output) == 0) {
            return Chance.of(output == Circuit.TRUE);
        }
        try (Budget scope = budget.scope()) {
            Cone cone = extractor.extract(output, scope);
            Chance chance = cone.isReadOnce() ? weighReadOnce(cone, scope) : null;
            return chance == null ? weighTape(cone, limit, scope) : chance;
        }
    }

    private @Nullable Chance weighReadOnce(Cone cone, Budget scope) {
        LeafWeights leaves = new LeafWeights(cone.binding.leaves(), weights, scope);
        int literal = cone.literals[0] ^ cone.inputs[0] ^ (cone.binding.negated() ? 1 : 0);
        return BoundTape.isDoubtful(leaves.of(literal), belowDoubles)
                ? null
                : new Chance(Extended.of(leaves.of(literal)), leaves.of(literal ^ 1), Layout.READ_ONCE);
    }

    private Chance weighTape(Cone cone, Limit limit, Budget scope) {
        if (machine == null || machine.isCrowded() || tapes.size() == MAX_SHAPES) {
            releaseMachine();
            machine = Machine.borrow(budget);
        }
        Shape shape = cone.wireCount() > MAX_SHAPE_WIRES
                ? null
                : new Shape(
                        IntArrayList.wrap(cone.starts, cone.size + 1),
                        IntArrayList.wrap(cone.inputs, cone.wireCount()));
        BoundTape known = shape == null ? null : tapes.get(shape);
        if (known != null) {
            return new BoundTape(known.tape(), cone.binding, known.order()).weigh(weights, belowDoubles, limit, scope);
        }
        TapeSearch<Chance> search = new TapeSearch<>(cone, limit, machine, scope, (tape, allowed) -> {
            Chance chance = tape.weigh(weights, belowDoubles, allowed, scope);
            boolean isSmall =
                    cone.inputs.length <= 4 * MAX_SHAPE_WIRES && tape.tape().cost() <= MAX_SHAPE_COST;
            if (shape != null && isSmall && tape.binding().literals() == cone.literals) {
                tapes.put(shape, tape);
            }
            return chance;
        });
        return search.run();
    }

    private void releaseMachine() {
        tapes.clear();
        if (machine != null) {
            machine.close();
            machine = null;
        }
    }

    @Override
    public void close() {
        releaseMachine();
        budget.close();
    }
}
