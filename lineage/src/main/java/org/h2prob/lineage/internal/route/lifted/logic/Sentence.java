package org.h2prob.lineage.internal.route.lifted.logic;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A Boolean combination of <em>components</em>, which are conjunctive queries whose atoms are connected by variables.
 * {@link Sentences} makes each only once, so sentences are compared by identity.
 */
public final class Sentence {
    enum Kind {
        COMPONENT,
        AND,
        OR,
        NOT
    }

    public static final Sentence FALSE = new Sentence(0, Kind.OR, List.of(), List.of());
    public static final Sentence TRUE = new Sentence(1, Kind.AND, List.of(), List.of());

    final int id;
    final Kind kind;
    final List<Sentence> operands;
    private final List<Subgoal> subgoals;

    /** The relations that it reads. */
    final BitSet relations = new BitSet();

    Sentence(int id, Kind kind, List<Sentence> operands, List<Subgoal> subgoals) {
        this.id = id;
        this.kind = kind;
        this.operands = operands;
        this.subgoals = subgoals;
        operands.forEach(operand -> relations.or(operand.relations));
        subgoals.forEach(subgoal -> relations.set(subgoal.relation()));
    }

    /** Returns the atoms of a component. Its variables are numbered from 0. */
    public List<Subgoal> subgoals() {
        return subgoals;
    }

    /** Returns the different components under it. */
    public Set<Sentence> components() {
        Set<Sentence> parts = new LinkedHashSet<>();
        collect(parts);
        parts.removeIf(part -> part.kind != Kind.COMPONENT);
        return parts;
    }

    private void collect(Set<Sentence> parts) {
        if (parts.add(this)) {
            operands.forEach(operand -> operand.collect(parts));
        }
    }

    public boolean reads(int relation) {
        return relations.get(relation);
    }

    /** Returns whether it is one atom without variables. */
    boolean isGround() {
        return kind == Kind.COMPONENT && subgoals.get(0).isGround();
    }

    /** Returns whether it is a component or a disjunction of components. */
    boolean isDisjunctive() {
        return kind == Kind.COMPONENT
                || (kind == Kind.OR && operands.stream().allMatch(operand -> operand.kind == Kind.COMPONENT));
    }
}
