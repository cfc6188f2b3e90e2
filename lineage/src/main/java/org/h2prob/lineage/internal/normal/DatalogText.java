package org.h2prob.lineage.internal.normal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.GroupedRelation;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;

/** Writes a query as Datalog, a rule to a line. */
public final class DatalogText {
    private final Map<Relation, String> names = new HashMap<>();
    private final Deque<Relation> unwritten = new ArrayDeque<>();
    private final List<String> lines = new ArrayList<>();
    private int views;

    private DatalogText() {}

    public static String of(View query) {
        DatalogText text = new DatalogText();
        text.names.put(query, "answer");
        text.unwritten.add(query);
        while (!text.unwritten.isEmpty()) {
            Relation relation = text.unwritten.remove();
            if (relation instanceof Recursion recursion) {
                text.write(text.name(recursion), recursion.seed());
                text.write(text.name(recursion), recursion.step());
            } else if (relation instanceof GroupedRelation groups) {
                text.lines.add(text.name(groups) + " :- " + GroupText.of(groups, text.name(groups.rows())) + ".");
            } else {
                text.write(text.name(relation), (View) relation);
            }
        }
        return String.join("\n", text.lines);
    }

    private void write(String name, View view) {
        if (view.rules().isEmpty()) {
            lines.add(name + " :- false.");
        }
        for (Rule rule : view.rules()) {
            String body = rule.goals().stream().map(this::goal).collect(Collectors.joining(", "));
            lines.add(name + tuple(rule.head()) + (body.isEmpty() ? "" : " :- " + body) + ".");
        }
    }

    private String goal(Goal goal) {
        if (goal instanceof Goal.Atom atom) {
            return name(atom.relation()) + tuple(atom.variables());
        }
        if (goal instanceof Goal.Absent absent) {
            return "not " + name(absent.relation()) + tuple(absent.variables());
        }
        if (goal instanceof Goal.Comparison comparison) {
            String operator =
                    switch (comparison.operator()) {
                        case LESS -> " < ";
                        case LESS_OR_EQUAL -> " <= ";
                        case DIFFERENT -> " <> ";
                    };
            return variable(comparison.left()) + operator + variable(comparison.right());
        }
        if (goal instanceof Goal.Call call) {
            String result = call.result() == Goal.NONE ? "" : variable(call.result()) + " = ";
            return result + "{" + call.text() + "}" + tuple(call.arguments());
        }
        return variable(goal.variables()[0]) + " is not null";
    }

    private String name(Relation relation) {
        if (relation instanceof Scan scan) {
            return scan.name();
        }
        if (relation instanceof Recursion.Self self) {
            return self.name();
        }
        return names.computeIfAbsent(relation, key -> {
            unwritten.add(relation);
            return relation instanceof Recursion recursion ? recursion.self().name() : "view" + ++views;
        });
    }

    private static String tuple(int[] variables) {
        return variables.length == 0
                ? ""
                : Arrays.stream(variables).mapToObj(DatalogText::variable).collect(Collectors.joining(", ", "(", ")"));
    }

    private static String variable(int variable) {
        return variable == Goal.NONE ? "_" : "x" + (variable + 1);
    }
}
