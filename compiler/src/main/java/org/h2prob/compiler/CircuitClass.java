package org.h2prob.compiler;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfCircuits;
import org.h2prob.compiler.internal.theory.classes.Classifier;
import org.jspecify.annotations.Nullable;

/**
 * The twelve classes of Amarilli, Capelli, Monet and Senellart ("Connecting Knowledge Compilation Classes and Width
 * Parameters", section 3). They differ in their conjunctions, in their disjunctions, and in whether one vtree or order
 * holds throughout. The six classes of diagrams are the circuits in which every conjunction tests a literal.
 */
public enum CircuitClass {
    /** Negation is at the variables, and the sides of a conjunction share no variable. */
    DNNF,
    /** A DNNF in which no assignment satisfies two sides of a disjunction. */
    D_DNNF,
    /** A DNNF in which each disjunction decides on a variable. */
    DEC_DNNF,
    /** A DNNF whose conjunctions all follow one vtree. */
    SDNNF,
    /** A d-DNNF that follows a vtree. */
    D_SDNNF,
    /** A dec-DNNF that follows a vtree. */
    DEC_SDNNF,
    /** A diagram, possibly with choices, that tests no variable twice on a path. */
    NFBDD,
    /** An nFBDD in which an assignment has at most one accepting path. */
    UFBDD,
    /** An nFBDD with no choices. */
    FBDD,
    /** An nFBDD whose tests all follow one order. */
    NOBDD,
    /** A uFBDD that follows an order. */
    UOBDD,
    /** An FBDD that follows an order. */
    OBDD;

    /** Whether a circuit is in a class. */
    public enum Membership {
        YES,
        NO,
        /** The circuit is in the class if it is deterministic, and that could not be decided. */
        UNKNOWN
    }

    /**
     * Tells for each class whether the gates of a circuit are in it, in polynomial time. An AND of many inputs counts as
     * nested ones, with its literals outermost.
     *
     * <p>Determinism is decided if the circuit is structured or small, or if its disjuncts imply opposite literals.
     */
    public static Map<CircuitClass, Membership> classify(Circuit circuit, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Nnf nnf = NnfCircuits.toNnf(circuit, scratch);
            return classify(nnf == null ? null : new Classifier(nnf, null, scratch), false);
        }
    }

    /** As {@link #classify(Circuit, Budget)}. A {@link Ddnnf} is known to be deterministic. */
    public static Map<CircuitClass, Membership> classify(Dnnf circuit, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Classifier classifier = new Classifier(circuit.nnf, circuit.vtree().orElse(null), scratch);
            return classify(classifier, circuit instanceof Ddnnf);
        }
    }

    private static Map<CircuitClass, Membership> classify(@Nullable Classifier circuit, boolean isDeterministic) {
        Map<CircuitClass, Membership> classes = new EnumMap<>(CircuitClass.class);
        boolean isDnnf = circuit != null && circuit.isDecomposable();
        Membership determinism = circuit == null || !isDnnf || isDeterministic ? Membership.YES : circuit.determinism();
        for (CircuitClass type : values()) {
            if (circuit == null || !isDnnf || !type.fitsShape(circuit)) {
                classes.put(type, Membership.NO);
            } else {
                classes.put(type, type.needsDeterminism() ? determinism : Membership.YES);
            }
        }
        return Collections.unmodifiableMap(classes);
    }

    private boolean needsDeterminism() {
        return this == D_DNNF || this == D_SDNNF || this == UFBDD || this == UOBDD;
    }

    private boolean fitsShape(Classifier circuit) {
        return switch (this) {
            case DNNF, D_DNNF -> true;
            case DEC_DNNF -> circuit.hasOnlyDecisions();
            case SDNNF, D_SDNNF -> circuit.structure() != null;
            case DEC_SDNNF -> circuit.hasOnlyDecisions() && circuit.structure() != null;
            case NFBDD, UFBDD, FBDD -> circuit.isDiagram(this == FBDD);
            case NOBDD, UOBDD, OBDD -> circuit.isOrderedDiagram(this == OBDD);
        };
    }
}
