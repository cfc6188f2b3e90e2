package org.h2prob.compiler;

import java.io.IOException;
import java.util.Objects;
import org.h2prob.compiler.internal.format.SddFormat;
import org.h2prob.compiler.internal.theory.sdd.CanonicalSdd;
import org.h2prob.compiler.internal.theory.sdd.Canonicalisation;
import org.jspecify.annotations.Nullable;

/**
 * The canonical sentential decision diagram of a function for a vtree: compressed and trimmed. Two are equal exactly
 * when they have the same function and vtree. Its variables are those of the circuit and of the vtree. Immutable.
 */
public final class Sdd {
    private final CanonicalSdd sdd;
    private final int variableCount;

    Sdd(CanonicalSdd sdd, int variableCount) {
        this.sdd = sdd;
        this.variableCount = variableCount;
    }

    /**
     * Returns the SDD of a compiled circuit. If the vtree structures the circuit, the SDD comes from its factors (Bova
     * and Szeider, section 3.2.2), in linear time at bounded width. If not, it is built gate by gate.
     *
     * @throws IllegalArgumentException if the circuit reads a variable that the vtree lacks
     */
    public static Sdd of(Dnnf circuit, Vtree vtree, Budget budget) {
        return new Sdd(Canonicalisation.sdd(circuit.nnf, vtree, budget), circuit.variableCount());
    }

    /** Returns the SDD of any circuit, built gate by gate, with no bound on the time but the budget. */
    public static Sdd of(Circuit circuit, Vtree vtree, Budget budget) {
        return new Sdd(Canonicalisation.sdd(circuit, vtree, budget), circuit.variableCount());
    }

    /** Returns the vtree. It has the shape of the one given, with its nodes numbered in post-order. */
    public Vtree vtree() {
        return sdd.index().vtree();
    }

    /** Returns the number of elements, the pairs of a prime and a sub, in all decisions. */
    public int size() {
        return sdd.elementCount();
    }

    /** Returns the SDD width: the most different elements at one node of the vtree. */
    public int width() {
        return sdd.width();
    }

    /** Returns the SDD as a d-SDNNF, in linear time. */
    public Ddnnf toDdnnf(Budget budget) {
        return new Ddnnf(sdd.toNnf(variableCount, budget), vtree());
    }

    /**
     * Writes the SDD in the SDD package's format. {@link CircuitFiles#writeVtree} writes the vtree that it needs. That
     * package needs a variable, so a function of none gets one that is false in its model, which keeps the count.
     */
    public void write(Appendable out, Budget budget) throws IOException {
        SddFormat.write(sdd, variableCount, out, budget);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Sdd that && sdd.isSame(that.sdd);
    }

    @Override
    public int hashCode() {
        return Objects.hash(sdd.root(), size(), width());
    }
}
