package org.h2prob.compiler.internal.cnf.topdown;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.cnf.structure.FormulaGraphs;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.QuickElimination;

/**
 * Ranks variables for a top-down search by how far they are from the middle of a tree decomposition. Deciding a bag
 * splits the formula, and starting in the middle splits it evenly.
 */
public final class DecisionLevels {
    /** A wider decomposition is no guide to a search, and is not finished. */
    private static final int MAX_WIDTH = 200;

    /** Long clauses make the primal graph quadratic. Past this, the incidence graph is decomposed in its place. */
    private static final long MAX_PRIMAL_STEPS_PER_LITERAL = 100;

    private final int[] levels;
    private final int width;

    public DecisionLevels(Cnf cnf, Budget budget) {
        levels = budget.ints(cnf.variableCount());
        try (Budget scope = budget.scope()) {
            boolean longClauses = FormulaGraphs.primalSteps(cnf) > MAX_PRIMAL_STEPS_PER_LITERAL * cnf.size();
            Adjacency graph = longClauses ? FormulaGraphs.incidence(cnf, scope) : FormulaGraphs.primal(cnf, scope);
            Elimination bags = QuickElimination.of(graph, MAX_WIDTH, scope);
            width = bags.width();
            if (bags.isComplete()) {
                System.arraycopy(fromMiddle(bags, scope), 0, levels, 0, levels.length);
            }
        }
    }

    /** Returns a variable's level, lowest first. It is 0 for all if no decomposition is narrow enough. */
    int of(int variable) {
        return levels[variable];
    }

    public int width() {
        return width;
    }

    /** Returns the highest level. The search reads a component again at every level, so depth costs time. */
    public int depth() {
        return Arrays.stream(levels).max().orElse(0);
    }

    private static int[] fromMiddle(Elimination bags, Budget budget) {
        int[] levels = budget.ints(bags.size());
        Arrays.fill(levels, -1);
        int level = 0;
        for (int bag = middle(bags, budget); bag != Elimination.NONE; bag = bags.parent(bag)) {
            boolean grew = levels[bag] < 0;
            levels[bag] = grew ? level : levels[bag];
            for (int i = bags.separatorStart(bag); i < bags.separatorEnd(bag); i++) {
                if (levels[bags.separator(i)] < 0) {
                    levels[bags.separator(i)] = level;
                    grew = true;
                }
            }
            level += grew ? 1 : 0;
        }
        for (int rank = bags.size() - 1; rank >= 0; rank--) {
            int bag = bags.vertex(rank);
            int parent = bags.parent(bag);
            if (levels[bag] < 0) {
                int latest = 0;
                for (int i = bags.separatorStart(bag); i < bags.separatorEnd(bag); i++) {
                    latest = Math.max(latest, levels[bags.separator(i)]);
                }
                boolean extendsParent = parent != Elimination.NONE && width(bags, bag) > width(bags, parent);
                levels[bag] = extendsParent ? latest : latest + 1;
            }
        }
        return levels;
    }

    /** Returns the lowest bag with more than half of all bags below it. */
    private static int middle(Elimination bags, Budget budget) {
        int[] below = budget.ints(bags.size());
        for (int rank = 0; rank < bags.size(); rank++) {
            int bag = bags.vertex(rank);
            if (++below[bag] > bags.size() / 2) {
                return bag;
            }
            if (bags.parent(bag) != Elimination.NONE) {
                below[bags.parent(bag)] += below[bag];
            }
        }
        return Elimination.NONE;
    }

    private static int width(Elimination bags, int bag) {
        return bags.separatorEnd(bag) - bags.separatorStart(bag);
    }
}
