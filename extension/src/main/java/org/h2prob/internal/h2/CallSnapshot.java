package org.h2prob.internal.h2;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.h2.table.Table;

/** Pins the tables of one call in the session's {@link Snapshot}, and tells in the end whether they stayed pinned. */
final class CallSnapshot {
    private final SessionState state;

    /** The texts of the queries whose SELECT triggers have fired. */
    private final Set<String> triggered = new HashSet<>();

    private boolean isPinned;
    private int replacementsSeen;
    private int statementsSeen;

    CallSnapshot(SessionState state) {
        this.state = state;
    }

    /** Pins the tables of some plans at one moment. A trigger may run statements, which end any snapshot, so those fire first. */
    void pin(List<Plan> plans) {
        List<Table> tables = new ArrayList<>();
        for (Plan plan : plans) {
            if (plan.hasSelectTriggers() && triggered.add(plan.key.sql())) {
                plan.fireTriggers();
                state.refresh();
            }
            tables.addAll(plan.tables);
        }
        state.snapshot.cover(tables);
        isPinned = true;
        replacementsSeen = state.snapshot.replacements();
        statementsSeen = state.snapshot.statements();
    }

    /**
     * Returns whether the call has to be run again, because a call within its query has needed more tables and so a
     * newer snapshot. That snapshot has all the tables, so the second run keeps it.
     */
    boolean wasReplaced() {
        // A Java function in the query that runs a statement ends the snapshot too, but would do so in every run.
        return isPinned
                && replacementsSeen != state.snapshot.replacements()
                && statementsSeen == state.snapshot.statements();
    }
}
