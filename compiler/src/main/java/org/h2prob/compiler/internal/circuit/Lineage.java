package org.h2prob.compiler.internal.circuit;

import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/**
 * The conditions on the facts under which some answers hold. Immutable, and free of the database that it came from.
 *
 * @param circuit has a variable for each fact of the distribution. It is right in every world that has at most one row
 *     of each block, and it may have nodes that no output reads. If there is only one output, it is the circuit's own too
 * @param outputs the literal of each answer
 * @param placement the decomposition along which it was built, if there was one
 * @param isUnambiguous whether it is known to have no negation, no AND whose inputs share a block, and no OR of which
 *     two inputs can be true at once. Its probability is then a sum of products as it stands
 */
public record Lineage(
        Circuit circuit,
        int[] outputs,
        Distribution distribution,
        @Nullable Placement placement,
        boolean isUnambiguous) {
    public Lineage(Circuit circuit, int[] outputs, Distribution distribution, @Nullable Placement placement) {
        this(circuit, outputs, distribution, placement, false);
    }

    /** Returns the lineage of a circuit's own output. */
    public static Lineage of(Circuit circuit, Distribution distribution) {
        return new Lineage(circuit, new int[] {circuit.output()}, distribution, null);
    }

    /** Returns the lineage of one answer, in constant time. */
    public Lineage only(int answer) {
        return new Lineage(
                circuit.withOutput(outputs[answer]),
                new int[] {outputs[answer]},
                distribution,
                placement,
                isUnambiguous);
    }
}
