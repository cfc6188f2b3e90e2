package org.h2prob.rules.internal.lowering;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.rules.internal.QueryLimit;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Occurrence;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Operator.Compare;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.h2prob.rules.internal.block.Relationship;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.block.Term;
import org.jspecify.annotations.Nullable;

/**
 * Lowers one conjunctive block to a rule.
 *
 * <p>Everything is computed as far down as it can be. A term on one table goes into its scan, and a term on one union
 * into each branch. A term on outer rows alone is an input, which the enclosing rule computes. What remains is a call.
 *
 * <pre>{@code
 * SELECT r.a FROM r, s WHERE r.b + 1 = s.b AND s.c > 0 AND r.a * s.c < 9
 *
 * answer(a) :- R[A, B + 1](a, b), S[B, C where C > 0](b, c), b is not null, {$1 * $2 < 9}(a, c)
 * }</pre>
 */
final class RuleBuilder {
    /** What the rule asks of one occurrence. */
    private record Needs(List<Term> conditions, Map<Coded, Integer> columns) {}

    private final Lowering lowering;
    private final Variables variables = new Variables();
    private final Map<Coded, Integer> known = new HashMap<>();
    private final Map<Coded, Integer> inputs = new LinkedHashMap<>();
    private final List<Occurrence> from = new ArrayList<>();
    private final Map<Occurrence, Needs> needs = new HashMap<>();
    private final Map<Occurrence, GroupLowering> groups = new LinkedHashMap<>();

    /** The term without subqueries that stands for one with. */
    private final Map<Term, Term> standIns = new HashMap<>();

    private final Deque<Goal> goals = new ArrayDeque<>();
    private final int[] outputs;

    RuleBuilder(Lowering lowering, Block block, int[] domains) {
        this.lowering = lowering;
        block.from().forEach(this::declare);
        for (Term condition : block.where()) {
            require(condition);
            QueryLimit.CONDITIONS.check(goals.size());
        }
        outputs = new int[domains.length];
        for (int i = 0; i < outputs.length; i++) {
            outputs[i] = variable(new Coded(plain(block.select().get(i)), domains[i]));
        }
        // A lateral union adds to the needs of the occurrences before it.
        for (int i = from.size() - 1; i >= 0; i--) {
            goals.addFirst(atom(from.get(i)));
        }
    }

    /** Returns the terms on outer rows that the rule reads. */
    Set<Coded> inputs() {
        return inputs.keySet();
    }

    /** Returns the rule whose head is the block's columns and then these inputs, which include its own. */
    Rule build(List<Coded> viewInputs) {
        IntStream inputVariables = viewInputs.stream()
                .mapToInt(input -> inputs.computeIfAbsent(input, unread -> variables.add(unread.domain())));
        return variables.rule(
                IntStream.concat(Arrays.stream(outputs), inputVariables).toArray(), List.copyOf(goals));
    }

    private void declare(Occurrence occurrence) {
        from.add(occurrence);
        needs.put(occurrence, new Needs(new ArrayList<>(), new LinkedHashMap<>()));
        if (GroupLowering.handles(occurrence.source())) {
            groups.put(
                    occurrence,
                    new GroupLowering(lowering, occurrence, column -> known.containsKey(Coded.exactly(column))));
        }
    }

    private void require(Term condition) {
        if (condition.is(Logic.NOT) && condition.operands().get(0) instanceof Term.Some exists) {
            for (Lowering.Use use : lowering.alternatives(exists.block())) {
                goals.add(new Goal.Absent(use.view(), variables(use.inputs())));
            }
            return;
        }
        Term test = condition.is(Logic.NOT) ? plainOperands((Term.Call) condition) : plain(condition);
        for (Map.Entry<Occurrence, GroupLowering> group : groups.entrySet()) {
            if (group.getValue().accepts(test, from.subList(from.indexOf(group.getKey()), from.size()))) {
                return;
            }
        }
        Needs owner = owner(test);
        if (owner != null) {
            owner.conditions.add(test);
        } else if (test instanceof Term.Call call
                && call.operator() instanceof Compare compare
                && joins(compare.relationship(), call.operands())) {
            compare(compare, call.operands().get(0), call.operands().get(1));
        } else {
            call(test, Goal.NONE, Goal.NONE);
        }
    }

    /** A comparison with a constant is better left a test, unless it fixes the value of a column. */
    private static boolean joins(Relationship relationship, List<Term> sides) {
        boolean fixes = relationship.isEquality() && sides.stream().anyMatch(Term.Column.class::isInstance);
        return fixes
                || (relationship != Relationship.DISTINCT
                        && sides.stream().noneMatch(side -> side.free().isEmpty()));
    }

    private void compare(Compare compare, Term leftTerm, Term rightTerm) {
        int domain = compare.domain() == Compare.OWN_KEY ? leftTerm.type().keyDomain() : compare.domain();
        int left = variable(new Coded(leftTerm, domain));
        int right = variable(new Coded(rightTerm, domain));
        switch (compare.relationship()) {
            case SAME -> variables.unify(left, right);
            case EQUAL -> {
                variables.unify(left, right);
                if (leftTerm.isNullable() && rightTerm.isNullable()) {
                    goals.add(new Goal.NotNull(left));
                }
            }
            case NOT_EQUAL -> goals.add(new Goal.Comparison(left, Goal.Operator.DIFFERENT, right));
            case LESS -> goals.add(new Goal.Comparison(left, Goal.Operator.LESS, right));
            case GREATER -> goals.add(new Goal.Comparison(right, Goal.Operator.LESS, left));
            case LESS_OR_EQUAL -> goals.add(new Goal.Comparison(left, Goal.Operator.LESS_OR_EQUAL, right));
            case GREATER_OR_EQUAL -> goals.add(new Goal.Comparison(right, Goal.Operator.LESS_OR_EQUAL, left));
            case DISTINCT -> throw new IllegalArgumentException("IS DISTINCT FROM is not a goal");
        }
    }

    /** Replaces each scalar subquery, and each condition that has a subquery, by a column that holds its value. */
    private Term plain(Term term) {
        if (term.isPlain()) {
            return term;
        }
        if (term instanceof Term.Call call && (!(call.operator() instanceof Logic) || term.is(Logic.IS_NULL))) {
            return plainOperands(call);
        }
        Term standIn = standIns.get(term);
        if (standIn == null) {
            standIn = term instanceof Term.Only only ? onlyValue(only.block().fresh()) : truthValue(term);
            standIns.put(term, standIn);
        }
        return standIn;
    }

    /** A scalar subquery is a lateral join with its rows, or with NULL if it has none. */
    private Term onlyValue(Block rows) {
        if (rows.hasOneRow()) {
            declare(rows.from().get(0));
            return plain(rows.select().get(0));
        }
        Block padding = new Block(
                List.of(),
                List.of(Term.call(Logic.NOT, Term.exists(rows))),
                List.of(Term.call(new Operator.Null(rows.select().get(0).type()))));
        Occurrence value = new Occurrence(new Source.Union(List.of(rows, padding)));
        declare(value);
        return value.column(0);
    }

    /** Goes on below a test that {@link TwoValued} has left, since it would leave it again. */
    private Term plainOperands(Term.Call call) {
        return Term.call(
                call.operator(),
                call.operands().stream()
                        .map(operand -> call.operator() instanceof Logic
                                        && !call.is(Logic.IS_NULL)
                                        && operand instanceof Term.Call inner
                                ? plainOperands(inner)
                                : plain(operand))
                        .toList());
    }

    private Term truthValue(Term condition) {
        List<Block> branches = new ArrayList<>();
        branches.add(new Block(List.of(), List.of(condition), List.of(Term.truth(true))));
        branches.add(new Block(List.of(), List.of(Term.call(Logic.NOT, condition)), List.of(Term.truth(false))));
        if (condition.isNullable()) {
            branches.add(new Block(
                    List.of(),
                    List.of(TwoValued.has(condition, true, true), TwoValued.has(condition, false, true)),
                    List.of(Term.call(Logic.UNKNOWN))));
        }
        Occurrence value = new Occurrence(new Source.Union(branches));
        declare(value);
        return value.column(0);
    }

    /** Returns the needs of the one table or union that can compute a term by itself, if there is one. */
    private @Nullable Needs owner(Term term) {
        Set<Occurrence> free = term.free();
        if (free.size() != 1) {
            return null;
        }
        Occurrence only = free.iterator().next();
        return only.source() instanceof Source.Table || only.source() instanceof Source.Union ? needs.get(only) : null;
    }

    private int[] variables(List<Coded> terms) {
        return terms.stream().mapToInt(this::variable).toArray();
    }

    private int variable(Coded coded) {
        Integer existing = known.get(coded);
        if (existing != null) {
            return existing;
        }
        int variable = variables.add(coded.domain());
        known.put(coded, variable);
        Term term = coded.term();
        Set<Occurrence> free = term.free();
        Needs owner = owner(term);
        if (!free.isEmpty() && Collections.disjoint(free, needs.keySet())) {
            inputs.put(coded, variable);
        } else if (owner != null) {
            owner.columns.put(coded, variable);
        } else if (!(term instanceof Term.Column && coded.equals(Coded.exactly(term)))) {
            call(term, coded.domain(), variable);
        }
        // What is left is a column of a recursion or of a grouped source, whose atom binds them all.
        return variable;
    }

    private void call(Term term, int domain, int result) {
        goals.add(lowering.requests().call(term, domain, result, column -> variable(Coded.exactly(column))));
    }

    private Goal atom(Occurrence occurrence) {
        Needs asked = Objects.requireNonNull(needs.get(occurrence));
        Source source = occurrence.source();
        if (source instanceof Source.Table table) {
            return scanAtom(table, asked);
        }
        GroupLowering group = groups.get(occurrence);
        if (group != null) {
            GroupLowering.Use use = group.lower();
            return new Goal.Atom(
                    use.relation(),
                    use.columns().stream()
                            .mapToInt(column -> column == null ? Goal.NONE : variable(column))
                            .toArray());
        }
        if (source instanceof Source.Union) {
            // In a fixed order, so that two uses that ask for the same get one view.
            List<Coded> columns = asked.columns.keySet().stream()
                    .sorted(Comparator.comparing(
                            coded -> Requests.scalar(coded.term()).describe(String::valueOf)))
                    .toList();
            Block block = new Block(
                    List.of(occurrence),
                    asked.conditions,
                    columns.stream().map(Coded::term).toList());
            Lowering.Use use = lowering.union(
                    block, columns.stream().mapToInt(Coded::domain).toArray());
            return new Goal.Atom(
                    use.view(),
                    variables(Stream.concat(columns.stream(), use.inputs().stream())
                            .toList()));
        }
        return new Goal.Atom(
                lowering.recursion(source),
                occurrence.columns().stream()
                        .mapToInt(column -> known.getOrDefault(Coded.exactly(column), Goal.NONE))
                        .toArray());
    }

    private Goal scanAtom(Source.Table table, Needs asked) {
        Requests requests = lowering.requests();
        int id = requests.scan(table, asked.conditions);
        Map<Integer, Integer> bound = new HashMap<>();
        asked.columns.forEach((coded, variable) ->
                variables.unify(variable, bound.computeIfAbsent(requests.column(id, coded), column -> variable)));
        Scan scan = requests.relation(id);
        return new Goal.Atom(
                scan,
                IntStream.range(0, scan.arity())
                        .map(column -> bound.getOrDefault(column, Goal.NONE))
                        .toArray());
    }
}
