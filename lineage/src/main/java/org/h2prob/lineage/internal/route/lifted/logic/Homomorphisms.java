package org.h2prob.lineage.internal.route.lifted.logic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * Decides implication between conjunctive queries: one implies another exactly if the other's atoms map into its own
 * (Chandra and Merlin). The search is exponential in the query at worst, and counts against an allowance.
 */
final class Homomorphisms {
    private static final int UNMAPPED = -2;

    private Homomorphisms() {}

    static boolean exists(List<Subgoal> from, List<Subgoal> into, Allowance allowance) {
        int[] images = new int[Subgoal.variableBound(from)];
        Arrays.fill(images, UNMAPPED);
        return extend(from, 0, images, into, allowance);
    }

    /** Returns the least equivalent query among the subsets of the atoms. */
    static List<Subgoal> core(List<Subgoal> subgoals, Allowance allowance) {
        List<Subgoal> core = subgoals;
        for (int i = core.size() - 1; i >= 0; i--) {
            List<Subgoal> fewer = new ArrayList<>(core);
            Subgoal dropped = fewer.remove(i);
            if (fewer.stream().anyMatch(other -> other.relation() == dropped.relation())
                    && exists(core, fewer, allowance)) {
                core = fewer;
            }
        }
        return core;
    }

    private static boolean extend(List<Subgoal> from, int next, int[] images, List<Subgoal> into, Allowance allowance) {
        if (next == from.size()) {
            return true;
        }
        Subgoal source = from.get(next);
        for (Subgoal target : into) {
            if (target.relation() == source.relation() && target.fixed().equals(source.fixed())) {
                allowance.spend(Tuning.LIFTED_WORK_PER_COMPARISON);
                int[] extended = images.clone();
                if (map(source, target, extended) && extend(from, next + 1, extended, into, allowance)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean map(Subgoal source, Subgoal target, int[] images) {
        // Relations are numbered anew for each answer, so one number can have had two arities.
        if (source.arity() != target.arity()) {
            return false;
        }
        for (int column = 0; column < source.arity(); column++) {
            int variable = source.variable(column);
            if (variable != Subgoal.FIXED) {
                if (images[variable] != UNMAPPED && images[variable] != target.variable(column)) {
                    return false;
                }
                images[variable] = target.variable(column);
            }
        }
        return true;
    }
}
