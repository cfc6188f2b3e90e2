package org.h2prob.lineage.internal.route.recursion.grounding;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.data.ForwardingDatabase;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.normal.Normaliser;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.GroupedRelation;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.plan.PlanBuilder;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;

/**
 * A database in which each recursion is one more uncertain table, with a placeholder as the fact behind each row. All
 * facts are numbered as variables of the {@link Draft}.
 *
 * <p>A column that the steps only copy acts as an index: looking up a value derives just the tuples that have it. So
 * "all paths, where the start is 1" costs what "paths from 1" does.
 */
public final class DraftDatabase extends ForwardingDatabase {
    /** The cost of a recursion that is better looked up than read, so that every other atom is read before it. */
    private static final long UNKNOWN_COST = 1 << 30;

    private final long maxDerived;
    private final Budget budget;
    private final Draft draft;
    private final Sources sources;
    private final Map<Relation, Relation> rewritten = new HashMap<>();
    private final Map<Scan, Derived> derived = new HashMap<>();
    private final Map<Scan, Rows> read = new HashMap<>();

    /** The deepest nesting of recursions under each relation that has been rewritten. */
    private final Map<Relation, Integer> depths = new HashMap<>();

    private int scanCount;

    private record Derived(Derivation derivation, int depth) {}

    /** Takes a test of whether a literal of the draft may be true in some possible world. */
    public DraftDatabase(Database base, Draft draft, IntPredicate isPossible, long maxDerived, Budget budget) {
        super(base);
        this.maxDerived = maxDerived;
        this.budget = budget;
        this.draft = draft;
        sources = new Sources(this, draft, isPossible, budget);
    }

    /** Returns the tuples of a view in normal form, with labels in the draft. */
    public Table evaluate(View view) {
        return sources.table(rewrite(view));
    }

    boolean isDerived(Scan scan) {
        return derived.containsKey(scan);
    }

    @Override
    public Rows read(Scan scan) {
        Rows rows = read.get(scan);
        if (rows == null) {
            Derived recursion = derived.get(scan);
            rows = recursion == null ? renumber(super.read(scan)) : record(recursion.derivation.all(), recursion);
            read.put(scan, rows);
        }
        return rows;
    }

    @Override
    public long cost(Scan scan) {
        if (!isDerived(scan)) {
            Rows known = read.get(scan);
            return known == null ? super.cost(scan) : known.size();
        }
        boolean selectable = IntStream.range(0, scan.arity()).anyMatch(column -> isIndexed(scan, column));
        return selectable ? UNKNOWN_COST : read(scan).size();
    }

    @Override
    public boolean isIndexed(Scan scan, int column) {
        Derived recursion = derived.get(scan);
        return !read.containsKey(scan)
                && (recursion == null ? super.isIndexed(scan, column) : recursion.derivation.keeps(column));
    }

    @Override
    public Rows lookUp(Scan scan, int column, int[] codes) {
        Derived recursion = derived.get(scan);
        return recursion == null
                ? renumber(super.lookUp(scan, column, codes))
                : record(recursion.derivation.where(column, codes), recursion);
    }

    @Override
    public Distribution distribution() {
        throw new UnsupportedOperationException("Placeholders have no probabilities");
    }

    private Rows record(Rows rows, Derived recursion) {
        Draft.Run run = new Draft.Run(draft.graph.size() - rows.size(), draft.graph.size(), recursion.depth);
        int shift = draft.add(run).start() - run.start();
        int[] placeholders = rows.facts();
        for (int row = 0; placeholders != null && shift != 0 && row < rows.size(); row++) {
            placeholders[row] = Draft.variableOfVertex(Draft.index(placeholders[row]) + shift);
        }
        return rows;
    }

    private Rows renumber(Rows rows) {
        int[] facts = rows.facts();
        if (facts == null) {
            return rows;
        }
        int[] variables = budget.ints(rows.size());
        for (int row = 0; row < variables.length; row++) {
            variables[row] = Draft.variableOfFact(facts[row]);
        }
        return new Rows(rows.size(), rows.columns(), variables);
    }

    private Relation rewrite(Relation relation, Goal reader) {
        Relation result = rewrite(relation);
        Derived recursion = result instanceof Scan scan ? derived.get(scan) : null;
        if (recursion != null) {
            recursion.derivation.isReadBy(reader);
        }
        return result;
    }

    /** Returns the relation with a scan in the place of each recursion. */
    private Relation rewrite(Relation relation) {
        if (!relation.isRecursive() || relation instanceof Recursion.Self) {
            return rewritten.getOrDefault(relation, relation);
        }
        Relation result = rewritten.get(relation);
        if (result == null) {
            if (relation instanceof GroupedRelation groups) {
                result = groups.over((View) rewrite(groups.rows()));
                depths.put(result, depthOf(rewrite(groups.rows())));
            } else {
                result = relation instanceof Recursion recursion ? scanOf(recursion) : rewriteRules((View) relation);
            }
            rewritten.put(relation, result);
        }
        return result;
    }

    private View rewriteRules(View view) {
        List<Rule> rules = new ArrayList<>();
        int depth = 0;
        for (Rule rule : view.rules()) {
            List<Goal> goals = new ArrayList<>();
            for (Goal goal : rule.goals()) {
                if (goal instanceof Goal.Atom atom) {
                    goals.add(new Goal.Atom(rewrite(atom.relation(), goal), atom.variables()));
                    depth = Math.max(depth, depthOf(rewrite(atom.relation())));
                } else if (goal instanceof Goal.Absent absent) {
                    goals.add(new Goal.Absent(rewrite(absent.relation(), goal), absent.variables()));
                    depth = Math.max(depth, depthOf(rewrite(absent.relation())));
                } else {
                    goals.add(goal);
                }
            }
            rules.add(new Rule(rule.head(), goals, rule.domains()));
        }
        View result = new View(view.domains(), rules);
        depths.put(result, depth);
        return result;
    }

    private Scan scanOf(Recursion recursion) {
        Recursion.Self self = recursion.self();
        View plainSeed = Normaliser.normalise(recursion.seed());
        View plainStep = Normaliser.normalise(recursion.step());
        Transitivity transitive = Transitivity.of(self, plainSeed, plainStep);
        Scan soFar = transitive == null && NonlinearGrounding.isNeeded(self, plainStep) ? newScan(self) : null;
        if (soFar != null) {
            rewritten.put(self, soFar);
        }
        View seed = (View) rewrite(transitive == null ? plainSeed : transitive.seed());
        View step = (View) rewrite(transitive == null ? plainStep : transitive.step());
        int depth = 1 + Math.max(depthOf(seed), depthOf(step));
        Derivation derivation = soFar == null
                ? new Grounding(self, seed, step, sources, draft, maxDerived)
                : new NonlinearGrounding(
                        self,
                        seed,
                        (rows, scope) -> {
                            read.put(soFar, rows);
                            return new PlanBuilder(this, sources.gates(), scope).evaluate(step);
                        },
                        sources,
                        draft,
                        maxDerived);
        Scan scan = newScan(self);
        derived.put(scan, new Derived(derivation, depth));
        depths.put(scan, depth);
        return scan;
    }

    private Scan newScan(Recursion.Self self) {
        int number = Integer.MAX_VALUE - scanCount++;
        return new Scan(
                number,
                self.name(),
                number,
                self.domains(),
                IntStream.range(0, self.arity()).toArray());
    }

    private int depthOf(Relation relation) {
        return depths.getOrDefault(relation, 0);
    }
}
