package org.h2prob.lineage.internal.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;

/**
 * A conjunction of goals over variables numbered from 0, projected on some of them.
 *
 * @param head the variable of each column, with repeats allowed
 * @param domains the domain of each variable
 */
public record Rule(int[] head, List<Goal> goals, int[] domains) {
    /** Returns the columns whose variables the goals cannot bind. */
    BitSet inputColumns() {
        BitSet given = new BitSet();
        Arrays.stream(head).forEach(given::set);
        given.andNot(boundFrom(new BitSet()));
        // A variable need not be given if the goals bind it from the others. So x = f(x) leaves x an input.
        for (int variable : given.stream().toArray()) {
            given.clear(variable);
            given.set(variable, !boundFrom(given).get(variable));
        }
        BitSet columns = new BitSet();
        for (int column = 0; column < head.length; column++) {
            columns.set(column, given.get(head[column]));
        }
        return columns;
    }

    private BitSet boundFrom(BitSet given) {
        BitSet bound = (BitSet) given.clone();
        List<Goal> waiting = new ArrayList<>(goals);
        for (int before = -1; before != waiting.size(); ) {
            before = waiting.size();
            for (Iterator<Goal> each = waiting.iterator(); each.hasNext(); ) {
                Goal goal = each.next();
                if (Arrays.stream(goal.needs()).allMatch(bound::get)) {
                    Arrays.stream(goal.variables())
                            .filter(variable -> variable != Goal.NONE)
                            .forEach(bound::set);
                    each.remove();
                }
            }
        }
        return bound;
    }
}
