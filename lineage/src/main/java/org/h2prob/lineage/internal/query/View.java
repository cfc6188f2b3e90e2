package org.h2prob.lineage.internal.query;

import java.util.List;

/**
 * A union of rules.
 *
 * <p>A column is an <em>input</em> if some rule does not bind its variable, as in a correlated subquery. Whoever uses
 * the view must bind its inputs by other goals.
 */
public final class View implements Relation {
    private final int[] domains;
    private final List<Rule> rules;

    public View(int[] domains, List<Rule> rules) {
        this.domains = domains;
        this.rules = List.copyOf(rules);
    }

    @Override
    public int[] domains() {
        return domains;
    }

    public List<Rule> rules() {
        return rules;
    }
}
