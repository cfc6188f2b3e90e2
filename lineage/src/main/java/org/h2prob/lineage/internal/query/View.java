package org.h2prob.lineage.internal.query;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A union of rules.
 *
 * <p>A column is an <em>input</em> if some rule does not bind its variable, as in a correlated subquery. Whoever uses
 * the view must bind its inputs by other goals.
 */
public final class View implements Relation {
    private final int[] domains;
    private final List<Rule> rules;
    private final BitSet inputs = new BitSet();
    private final boolean monotone;
    private final boolean recursive;
    private final boolean grouped;

    public View(int[] domains, List<Rule> rules) {
        this.domains = domains;
        this.rules = List.copyOf(rules);
        boolean negation = false;
        boolean recursion = false;
        boolean groups = false;
        for (Rule rule : rules) {
            inputs.or(rule.inputColumns());
            for (Goal goal : rule.goals()) {
                if (goal instanceof Goal.Reading reading) {
                    negation |=
                            goal instanceof Goal.Absent || !reading.relation().isMonotone();
                    recursion |= reading.relation().isRecursive();
                    groups |= reading.relation().hasGroups();
                }
            }
        }
        this.monotone = !negation;
        this.recursive = recursion;
        this.grouped = groups;
    }

    /** Returns the view that has the tuples of a relation. */
    public static View of(Relation relation) {
        return of(relation, IntStream.range(0, relation.arity()).toArray());
    }

    /** Returns the view of some columns of a relation. */
    public static View of(Relation relation, int[] columns) {
        Goal all = new Goal.Atom(relation, IntStream.range(0, relation.arity()).toArray());
        return new View(
                Arrays.stream(columns).map(column -> relation.domains()[column]).toArray(),
                List.of(new Rule(columns, List.of(all), relation.domains())));
    }

    @Override
    public int[] domains() {
        return domains;
    }

    public List<Rule> rules() {
        return rules;
    }

    @Override
    public boolean isInput(int column) {
        return inputs.get(column);
    }

    @Override
    public boolean hasInputs() {
        return !inputs.isEmpty();
    }

    @Override
    public boolean isMonotone() {
        return monotone;
    }

    @Override
    public boolean isRecursive() {
        return recursive;
    }

    @Override
    public boolean hasGroups() {
        return grouped;
    }

    /** Returns whether each rule reads one scan and nothing else, as the two directions of a link do. */
    public boolean isUnionOfScans() {
        for (Rule rule : rules) {
            int scans = 0;
            for (Goal goal : rule.goals()) {
                if (goal instanceof Goal.Atom atom && atom.relation() instanceof Scan) {
                    scans++;
                } else if (goal instanceof Goal.Reading) {
                    return false;
                }
            }
            if (scans != 1) {
                return false;
            }
        }
        return !hasInputs();
    }
}
