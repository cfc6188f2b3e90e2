package org.h2prob.lineage.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.normal.Hierarchy;
import org.h2prob.lineage.internal.normal.Shape;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.route.lifted.LiftedInference;
import org.h2prob.lineage.internal.route.lifted.QuerySource;
import org.jspecify.annotations.Nullable;

/** Puts lifted inference beside the other ways to a result, or in their place if the user has asked for it. */
final class Lifting {
    private final @Nullable LiftedInference lifted;
    private final View query;
    private final Database database;
    private final Method method;

    /** Takes a view in normal form. The budget stays open while the candidates are tried. */
    Lifting(View query, Database database, @Nullable Evidence evidence, Method method, Budget budget) {
        this.query = query;
        this.database = database;
        this.method = method;
        boolean mayApply = method == Method.BY_COST && isFlat(query) && (evidence == null || isFlat(evidence.view()));
        lifted = isForced() || mayApply ? new LiftedInference(sources(evidence, budget), budget) : null;
    }

    private List<QuerySource> sources(@Nullable Evidence evidence, Budget budget) {
        QuerySource own = new QuerySource(query, database, budget);
        return evidence == null
                ? List.of(own)
                : List.of(own, new QuerySource(evidence.view(), evidence.database(), budget));
    }

    private static boolean isFlat(View view) {
        return !view.isRecursive() && !view.hasGroups();
    }

    boolean isForced() {
        return method == Method.LIFTED;
    }

    /** Returns false if it cannot apply, or if the lineage is narrow on any data anyway. */
    boolean mayGain() {
        return lifted != null && !Hierarchy.shapeOf(query).isInversionFree();
    }

    /** Takes the other candidates for a query without columns, whose rows have been read. */
    List<Candidate<Bounds>> probability(Precision precision, List<Candidate<Bounds>> others) {
        return lifted == null ? others : beside(others, lifted.probability(new int[0], precision, price()));
    }

    List<Candidate<Importance>> importance(OneHot encoding, List<Candidate<Importance>> others) {
        return lifted == null
                ? others
                : beside(others, lifted.importance(encoding.rows().origins(), price()));
    }

    /** Returns the candidate for the probability of one answer, or none. */
    List<Candidate<Bounds>> answer(int[] codes) {
        return lifted == null ? List.of() : List.of(lifted.probability(codes, Precision.RATIO, work()));
    }

    /** Returns what lifted inference is taken to cost for one answer. */
    double work() {
        int rows = database.distribution().factCount();
        return Tuning.LIFTED_START_WORK + Tuning.LIFTED_WORK_PER_ROW * rows;
    }

    /** Returns the cost that places it among the other candidates. */
    private double price() {
        int rows = database.distribution().factCount();
        return rows >= Tuning.MIN_ROWS_FOR_EARLY_LIFTING && hasInversion(query, new HashSet<>())
                ? Tuning.EARLY_LIFTED_WORK_PER_ROW * rows
                : isLastResort(rows) ? Tuning.CLAUSES_WORK : work();
    }

    /** A nested query over few rows, such as a fault tree, is far harder to plan than its lineage is to solve. */
    private boolean isLastResort(int rows) {
        return rows < Tuning.MIN_ROWS_FOR_EARLY_LIFTING && Hierarchy.isNested(query);
    }

    /**
     * Returns whether the view, or one without columns under it, is a hierarchical union with an inversion and no
     * comparison. Most queries that are safe and still have a wide lineage are like that.
     */
    private static boolean hasInversion(View view, Set<View> seen) {
        List<Goal> goals =
                view.rules().stream().flatMap(rule -> rule.goals().stream()).toList();
        if (!seen.add(view) || goals.stream().anyMatch(Goal.Comparison.class::isInstance)) {
            return false;
        }
        return Hierarchy.shapeOf(view) == Shape.INVERSION
                || goals.stream()
                        .map(Lifting::relationOf)
                        .anyMatch(relation ->
                                relation instanceof View part && part.arity() == 0 && hasInversion(part, seen));
    }

    private static @Nullable Relation relationOf(Goal goal) {
        if (goal instanceof Goal.Absent absent) {
            return absent.relation();
        }
        return goal instanceof Goal.Atom atom ? atom.relation() : null;
    }

    private <R> List<Candidate<R>> beside(List<Candidate<R>> others, Candidate<R> own) {
        List<Candidate<R>> all = new ArrayList<>(isForced() ? List.of() : others);
        all.add(own);
        return all;
    }
}
