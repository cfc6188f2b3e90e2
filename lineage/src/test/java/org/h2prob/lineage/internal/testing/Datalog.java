package org.h2prob.lineage.internal.testing;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;

/**
 * Reads the rules of a test, such as {@code "x : r(x), s(x y), t(y _), !r(y), x<>y, x<y, x<=y, y=2"}. The head comes
 * before the colon, and a variable is one letter.
 */
public final class Datalog {
    private final Map<String, Relation> relations = new HashMap<>();

    public Datalog(Scan... scans) {
        for (Scan scan : scans) {
            relations.put(scan.name(), scan);
        }
    }

    /** Gives later rules a name for a view. */
    public Datalog define(String name, String... rules) {
        return define(name, view(rules));
    }

    public Datalog define(String name, Relation relation) {
        relations.put(name, relation);
        return this;
    }

    /** Gives later rules a name for the least fixed point of a seed and some steps, which use that name too. */
    public Datalog recursion(String name, String seed, String... steps) {
        View first = view(seed);
        Recursion.Self self = new Recursion.Self(name, first.domains());
        relations.put(name, self);
        relations.put(name, new Recursion(self, first, view(steps)));
        return this;
    }

    public View view(String... rules) {
        List<Rule> parsed = Arrays.stream(rules).map(this::rule).toList();
        return new View(new int[parsed.get(0).head().length], parsed);
    }

    private Rule rule(String text) {
        int colon = text.indexOf(':');
        List<Goal> goals = Arrays.stream(text.substring(colon + 1).split(",", -1))
                .map(String::strip)
                .filter(goal -> !goal.isEmpty())
                .map(this::goal)
                .toList();
        return new Rule(variables(text.substring(0, colon)), goals, new int['z' - 'a' + 1]);
    }

    private Goal goal(String text) {
        int open = text.indexOf('(');
        if (open >= 0) {
            Relation relation = relations.get(text.substring(0, open).replace("!", ""));
            int[] variables = variables(text.substring(open));
            return text.startsWith("!") ? new Goal.Absent(relation, variables) : new Goal.Atom(relation, variables);
        }
        int[] sides = variables(text);
        if (sides.length == 1) {
            return new Goal.Call(Integer.parseInt(text.substring(2)), text.substring(2), new int[0], sides[0]);
        }
        Goal.Operator order = text.contains("<=") ? Goal.Operator.LESS_OR_EQUAL : Goal.Operator.LESS;
        return new Goal.Comparison(sides[0], text.contains("<>") ? Goal.Operator.DIFFERENT : order, sides[1]);
    }

    private static int[] variables(String text) {
        return text.chars()
                .filter(c -> c == '_' || Character.isLetter(c))
                .map(c -> c == '_' ? Goal.NONE : c - 'a')
                .toArray();
    }
}
