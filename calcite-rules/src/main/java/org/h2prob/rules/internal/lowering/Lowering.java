package org.h2prob.rules.internal.lowering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.rules.internal.QueryLimit;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Source;

/** Lowers blocks to views. Equal views come out as one object, so that they are evaluated once. */
public final class Lowering {
    /** A query, and what it asks of the database. */
    public record Result(View view, Requests requests) {}

    /** A view whose last columns are these terms on the rows around it. */
    record Use(View view, List<Coded> inputs) {}

    private final Requests requests;
    private final Budget budget;
    private final Map<List<Object>, View> views = new HashMap<>();
    private final Map<List<Object>, Use> unions = new HashMap<>();
    private final Map<List<Object>, Relation> grouped = new HashMap<>();
    private final Map<Source.Self, Recursion.Self> selves = new HashMap<>();
    private final Map<Source.Self, Recursion> recursions = new HashMap<>();
    private int ruleCount;

    private Lowering(Requests requests, Budget budget) {
        this.requests = requests;
        this.budget = budget;
    }

    /** Lowers a block, given the domain in which to code each of its columns. */
    public static Result of(Block block, int[] domains, Budget budget) {
        Requests requests = new Requests();
        // The columns of a scan are known only after its last use, so a first pass just collects them.
        new Lowering(requests, budget).view(block, domains);
        return new Result(new Lowering(requests, budget).view(block, domains).view, requests);
    }

    Requests requests() {
        return requests;
    }

    Use view(Block block, int[] domains) {
        return view(block, domains, List.of());
    }

    /** Returns a view that has some inputs whether the block reads them or not. */
    Use view(Block block, int[] domains, List<Coded> inputs) {
        return unite(rules(block, domains), domains, inputs);
    }

    /** As {@link #view}, for a block that reads one union. One that asks the same of the same union is lowered once. */
    Use union(Block block, int[] domains) {
        if (!block.free().isEmpty()) {
            return view(block, domains);
        }
        List<Object> key = List.of(
                block.from().get(0).source(),
                block.where().stream().map(Requests::scalar).toList(),
                block.select().stream().map(Requests::scalar).toList(),
                Arrays.toString(domains));
        Use use = unions.get(key);
        if (use == null) {
            use = view(block, domains);
            unions.put(key, use);
        }
        return use;
    }

    /** Returns the one relation that has a description. */
    Relation shared(List<Object> description, Supplier<Relation> relation) {
        return grouped.computeIfAbsent(description, key -> relation.get());
    }

    /**
     * Returns views of which one has a row just if the block does. Disjuncts that read different outer terms are kept
     * apart, since one view would have to be evaluated for every combination of those terms.
     */
    List<Use> alternatives(Block block) {
        int[] none = {};
        Map<Set<Coded>, List<RuleBuilder>> groups = new LinkedHashMap<>();
        for (RuleBuilder rule : rules(block.selecting(List.of()), none)) {
            groups.computeIfAbsent(Set.copyOf(rule.inputs()), key -> new ArrayList<>())
                    .add(rule);
        }
        return groups.values().stream()
                .map(group -> unite(group, none, List.of()))
                .toList();
    }

    private List<RuleBuilder> rules(Block block, int[] domains) {
        List<RuleBuilder> rules = new ArrayList<>();
        for (Block disjunct : Disjuncts.of(block)) {
            budget.check();
            QueryLimit.RULES.check(++ruleCount);
            rules.add(new RuleBuilder(this, disjunct, domains));
        }
        return rules;
    }

    private Use unite(List<RuleBuilder> builders, int[] outputDomains, List<Coded> moreInputs) {
        List<Coded> inputs = Stream.concat(
                        builders.stream().flatMap(builder -> builder.inputs().stream()), moreInputs.stream())
                .distinct()
                .toList();
        int[] domains = IntStream.concat(
                        Arrays.stream(outputDomains), inputs.stream().mapToInt(Coded::domain))
                .toArray();
        Map<List<Object>, Rule> rules = new LinkedHashMap<>();
        for (RuleBuilder builder : builders) {
            Rule rule = builder.build(inputs);
            rules.putIfAbsent(structure(rule), rule);
        }
        View view = views.computeIfAbsent(
                List.of(Arrays.toString(domains), rules.keySet()),
                key -> new View(domains, List.copyOf(rules.values())));
        return new Use(view, inputs);
    }

    /** Returns a value that is equal between rules with the same goals. */
    private static List<Object> structure(Rule rule) {
        List<Object> parts = new ArrayList<>(List.of(Arrays.toString(rule.head())));
        for (Goal goal : rule.goals()) {
            if (goal instanceof Goal.Reading reading) {
                parts.add(List.of(goal.getClass(), reading.relation(), Arrays.toString(goal.variables())));
            } else if (goal instanceof Goal.Call call) {
                parts.add(List.of(call.function(), Arrays.toString(call.arguments()), call.result()));
            } else {
                parts.add(goal);
            }
        }
        return parts;
    }

    /** Returns the relation for a recursive source, or for the rows that one has derived so far. */
    Relation recursion(Source source) {
        if (source instanceof Source.Self self) {
            return self(self);
        }
        Source.Recursive recursive = (Source.Recursive) source;
        Recursion recursion = recursions.get(recursive.self());
        if (recursion == null) {
            Recursion.Self self = self(recursive.self());
            int[] domains = self.domains();
            RecursiveReads reads = new RecursiveReads(self);
            List<Rule> seeds = new ArrayList<>();
            List<Rule> steps = new ArrayList<>();
            for (Rule rule : view(recursive.definition(), domains).view.rules()) {
                (reads.isStep(rule) ? steps : seeds).add(rule);
            }
            recursion = new Recursion(self, new View(domains, seeds), new View(domains, steps));
            recursions.put(recursive.self(), recursion);
        }
        return recursion;
    }

    private Recursion.Self self(Source.Self source) {
        return selves.computeIfAbsent(
                source,
                key -> new Recursion.Self(
                        key.name(),
                        key.fields().stream()
                                .mapToInt(field -> field.type().domain())
                                .toArray()));
    }
}
