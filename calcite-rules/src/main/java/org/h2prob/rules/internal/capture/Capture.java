package org.h2prob.rules.internal.capture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlKind;
import org.h2prob.compiler.Budget;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.GroupBy;
import org.h2prob.rules.internal.algebra.HostOperator;
import org.h2prob.rules.internal.algebra.RankWindow;
import org.h2prob.rules.internal.algebra.SharedView;
import org.h2prob.rules.internal.block.AggregateFunction;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Occurrence;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.block.Term;
import org.h2prob.rules.internal.block.TermSubstitution;

/** Runs the rules over a plan and its subqueries. */
public final class Capture {
    private static final HepProgram PROGRAM = HepProgram.builder()
            .addRuleCollection(List.of(
                    new ReadRule(),
                    new SharedViewRule(),
                    new ValuesRule(),
                    new FilterRule(),
                    new ProjectRule(),
                    new JoinRule(),
                    new DistinctRule(),
                    new GroupByRule(),
                    new RankRule(),
                    new UnionRule(),
                    new IntersectRule(),
                    new MinusRule(),
                    new FixpointRule()))
            .build();

    private static final Source OUTER_ROW = new Source.Table(-1, "outer row", false, List.of());

    private final Budget budget;

    /** A subquery is captured before the operator around it, so it reads that operator's row through a stand-in. */
    private final Map<CorrelationId, Occurrence> standIns = new HashMap<>();

    private final Map<RelNode, Block> subqueries = new HashMap<>();

    /** Whether some operator of the plan can tell how often a row occurs. */
    private final boolean countsRows;

    private Capture(boolean countsRows, Budget budget) {
        this.countsRows = countsRows;
        this.budget = budget;
    }

    /**
     * Returns the block that has the rows of a plan.
     *
     * @throws UnsupportedQueryException if no rule absorbs one of its operators
     */
    public static Block of(RelNode plan, Budget budget) {
        return new Capture(countsRows(plan, new HashSet<>()), budget).block(plan);
    }

    private static boolean countsRows(RelNode node, Set<RelNode> seen) {
        if (node instanceof RankWindow
                || (node instanceof GroupBy groupBy
                        && groupBy.functions().stream().anyMatch(AggregateFunction::countsDuplicates))) {
            return true;
        }
        if (!seen.add(node)) {
            return false;
        }
        List<RelNode> parts =
                new ArrayList<>(node instanceof SharedView view ? List.of(view.plan()) : node.getInputs());
        node.accept(new RexShuttle() {
            @Override
            public RexNode visitSubQuery(RexSubQuery subquery) {
                parts.add(subquery.rel);
                return subquery;
            }
        });
        return parts.stream().anyMatch(part -> countsRows(part, seen));
    }

    /**
     * Returns a block with each row of another once. A block is a set, so that is the same block unless rows are
     * counted somewhere. Then it is a grouping by all columns, which hides where its rows came from.
     */
    Block distinct(Block block) {
        int width = block.select().size();
        return countsRows ? Block.of(new Source.Grouped(block, width, List.of(), width)) : block;
    }

    /** Returns the block of a subquery or a shared view, which is the same object each time. */
    Block once(RelNode plan) {
        Block block = subqueries.get(plan);
        if (block == null) {
            block = block(plan);
            subqueries.put(plan, block);
        }
        return block;
    }

    private Block block(RelNode plan) {
        HepPlanner planner = new HepPlanner(PROGRAM, Contexts.of(this));
        planner.setRoot(plan);
        RelNode result = planner.findBestExp();
        if (result instanceof Captured captured) {
            return captured.block();
        }
        throw unsupported(lowestLeftOver(result).getRelTypeName().replace("Logical", ""));
    }

    /** A recursion keeps values apart that are equal but spelled differently, and those must count as one row. */
    Block ofRecursion(Source source) {
        boolean hasSpellings = IntStream.range(0, source.width())
                .mapToObj(source::type)
                .anyMatch(type -> type.merged().domain() != type.domain());
        return hasSpellings ? distinct(Block.of(source)) : Block.of(source);
    }

    private static RelNode lowestLeftOver(RelNode node) {
        return node.getInputs().stream()
                .filter(input -> !(input instanceof Captured))
                .findFirst()
                .map(Capture::lowestLeftOver)
                .orElse(node);
    }

    void checkStop() {
        budget.check();
    }

    /** Converts the expressions of an operator, given the terms of its input row. */
    List<Term> terms(RelNode operator, List<RexNode> expressions, List<Term> row) {
        List<Term> terms = expressions.stream().map(node -> term(node, row)).toList();
        for (CorrelationId id : operator.getVariablesSet()) {
            Occurrence standIn = standIns.get(id);
            if (standIn != null) {
                terms = TermSubstitution.of(standIn, row).apply(terms);
            }
        }
        return terms;
    }

    private Term term(RexNode node, List<Term> row) {
        if (node instanceof RexInputRef column) {
            return row.get(column.getIndex());
        }
        if (node instanceof RexFieldAccess access && access.getReferenceExpr() instanceof RexCorrelVariable outer) {
            return standIns.computeIfAbsent(outer.id, id -> new Occurrence(OUTER_ROW))
                    .column(access.getField().getIndex());
        }
        if (node instanceof RexSubQuery subquery) {
            Block block = once(subquery.rel);
            if (subquery.getKind() == SqlKind.SCALAR_QUERY) {
                return new Term.Only(block);
            }
            return subquery.getKind() == SqlKind.EXISTS ? Term.exists(block) : new Term.Some(block);
        }
        if (node instanceof RexCall call && call.getOperator() instanceof HostOperator host) {
            return Term.call(
                    host.operator(),
                    call.getOperands().stream()
                            .map(operand -> term(operand, row))
                            .toList());
        }
        if (node instanceof RexLiteral && node.isAlwaysTrue()) {
            return Term.truth(true);
        }
        throw unsupported(node.getKind().toString());
    }

    private static UnsupportedQueryException unsupported(String operator) {
        return new UnsupportedQueryException(
                "The operator " + operator, "Apply it to the answers instead, or use PROB_SIMULATE");
    }
}
