package org.h2prob.lineage.internal.route.recursion.grounding;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.plan.PlanBuilder;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;

/** The relations that recursive steps read, each evaluated once, with labels in the draft circuit. */
final class Sources implements PlanBuilder.Caller {
    private final DraftDatabase database;
    private final Gates gates;
    private final IntPredicate isPossible;
    private final Budget budget;
    private final Map<Relation, Table> tables = new HashMap<>();
    private long ticks;

    Sources(DraftDatabase database, Draft draft, IntPredicate isPossible, Budget budget) {
        this.isPossible = isPossible;
        this.database = database;
        this.gates = new Gates(draft.gates);
        this.budget = budget;
    }

    DraftDatabase database() {
        return database;
    }

    Gates gates() {
        return gates;
    }

    Budget budget() {
        return budget;
    }

    void tick() {
        budget.tick(ticks++);
    }

    boolean isRead(Relation relation) {
        return tables.containsKey(relation);
    }

    /** Returns all rows of a scan, or of a relation in normal form that has neither inputs nor recursion. */
    Table table(Relation relation) {
        Table table = tables.get(relation);
        if (table == null) {
            // Reading a recursion comes back here for its seed, so each view has a builder of its own.
            table = relation instanceof Scan scan
                    ? Table.of(database.read(scan), scan.arity(), budget)
                    : new PlanBuilder(database, gates, this, budget)
                            .evaluate(relation instanceof View view ? view : View.of(relation));
            tables.put(relation, table);
        }
        return table;
    }

    @Override
    public Table build(PlanBuilder plan, View query) {
        return plan.evaluate(query);
    }

    @Override
    public boolean isAnyPossible(int[] labels) {
        return isPossible.test(gates.literal(gates.or(labels, 0, labels.length)));
    }
}
