package org.h2prob.internal.h2;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.h2prob.internal.h2.tree.ViewSchemas;

/** Gets the plans of one call, from the session's cache or by parsing, and checks the caller's rights on each. */
final class CallPlans implements AutoCloseable {
    private final SessionState state;
    private final boolean columnList;
    private final Budget budget;
    private final List<Plan> taken = new ArrayList<>(2);

    CallPlans(SessionState state, boolean columnList, Budget budget) {
        this.state = state;
        this.columnList = columnList;
        this.budget = budget;
    }

    /** Returns a plan with the values bound, which no other call gets until this is closed. */
    Plan take(PlanCache.Key key, Value[] values) {
        Plan plan = borrow(key, values);
        taken.add(plan);
        plan.text.bind(values);
        return plan;
    }

    /** Returns what a function reads from a plan. The values are not bound, and there may be too many. */
    <T> T read(PlanCache.Key key, Value[] values, Function<Plan, T> reader) {
        Plan plan = borrow(key, values);
        try {
            return reader.apply(plan);
        } finally {
            giveBack(plan);
        }
    }

    /** Returns a new plan with the values bound. It never goes into the cache, so its tree may be changed. */
    Plan takeForGood(PlanCache.Key key, Value[] values) {
        Plan plan = parse(key, values);
        plan.checkRights();
        plan.text.bind(values);
        return plan;
    }

    private Plan borrow(PlanCache.Key key, Value[] values) {
        Plan plan = state.plans.borrow(key);
        if (plan == null || !plan.isCurrent()) {
            plan = parse(key, values);
        }
        plan.checkRights();
        return plan;
    }

    private Plan parse(PlanCache.Key key, Value[] values) {
        return new Plan(
                key, ViewSchemas.parse(state.getSession(), key.sql(), values, columnList), state.version(), budget);
    }

    private void giveBack(Plan plan) {
        plan.text.unbind();
        if (plan.isReusableAt(state.version())) {
            state.plans.giveBack(plan.key, plan);
        }
    }

    @Override
    public void close() {
        taken.forEach(this::giveBack);
    }
}
