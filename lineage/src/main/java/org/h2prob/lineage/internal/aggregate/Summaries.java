package org.h2prob.lineage.internal.aggregate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.sums.Factoriser;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.GroupedRelation;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Table;

/**
 * New facts that stand for the outcomes of groups, with probabilities that are found by convolution.
 *
 * <p>"Alta has three claims or more" is a large circuit, but to the rest of a query it is just an event. So it becomes
 * one fact, and the possible values of a count become one block. Such a <em>summary</em> forgets which rows it came
 * from. That is sound as long as no answer reads both it and something else that depends on those rows, which {@link
 * #requireIndependent} checks. It serves probabilities only: worlds and influences are about the rows themselves.
 */
public final class Summaries {
    /** The least probability that one fact is given. A smaller one is a conjunction of several facts. */
    private static final int LEAST_EXPONENT = -900;

    private final Set<GroupedRelation> excluded;
    private final double floor;
    private final boolean mustBeExact;
    private final boolean listsAllValues;
    private final Budget budget;
    private final FactNumbers facts;

    /** The facts that depend on each other: a summary's, the rows under it, and the rows of a block. */
    private final DisjointSets families = new DisjointSets();

    private int familyMembers;
    private final List<GroupedRelation> relations = new ArrayList<>();
    private final Map<GroupedRelation, Integer> groupCounts = new HashMap<>();
    private Extended lost = Extended.ZERO;
    private boolean hasCutValues;

    /** For each family, the summary that the latest check has seen in it, and the number of that check. */
    private int[] seenSummary = {};

    private int[] seenIn = {};
    private int checks;

    /** Unwinds an evaluation in which the summaries of a relation have turned out to be unsound. */
    public static final class Entangled extends RuntimeException {
        private static final long serialVersionUID = 1L;
        private final transient GroupedRelation relation;

        private Entangled(GroupedRelation relation) {
            super(null, null, false, false);
            this.relation = relation;
        }

        public GroupedRelation relation() {
            return relation;
        }
    }

    /**
     * Starts with no summary.
     *
     * @param excluded the relations that need gates
     * @param floor the probability below which a value of an aggregate may be left out
     * @param mustBeExact whether to refuse at once what has too many values, since gates could only be sampled
     * @param listsAllValues whether to ignore the floor, and make up a probability for every value that is possible
     */
    public Summaries(
            Set<GroupedRelation> excluded, double floor, boolean mustBeExact, boolean listsAllValues, Budget budget) {
        this.listsAllValues = listsAllValues;
        this.excluded = excluded;
        this.floor = floor;
        this.mustBeExact = mustBeExact;
        this.budget = budget;
        facts = new FactNumbers(budget);
    }

    /** Returns the database on which grouped relations are summarised. Its facts have other numbers. */
    public Database over(Database stored) {
        return new SummaryDatabase(stored, this, facts);
    }

    /** Returns how many groups, and rows of numberings, have been summarised. */
    public int count() {
        return relations.size();
    }

    /** Returns a bound on the probability of all outcomes that have been left out. */
    public Extended lost() {
        return lost;
    }

    /** Returns whether a value that is possible may have got no outcome. */
    public boolean hasCutValues() {
        return hasCutValues;
    }

    /** Returns how many groups an aggregation had when it was last summarised, or the greatest int if it never was. */
    public int groupCount(GroupedRelation relation) {
        return groupCounts.getOrDefault(relation, Integer.MAX_VALUE);
    }

    void noteGroups(GroupedRelation relation, int count) {
        groupCounts.put(relation, count);
    }

    boolean covers(GroupedRelation relation) {
        return !excluded.contains(relation);
    }

    double floor() {
        return floor;
    }

    boolean mustBeExact() {
        return mustBeExact;
    }

    boolean listsAllValues() {
        return listsAllValues;
    }

    /** Notes that the probabilities of some outcomes may be off by so much. */
    void lose(Extended probability) {
        lost = lost.plus(probability);
    }

    /** Notes that values with at most this probability have got no outcome. */
    void cut(double probability) {
        lose(Extended.of(probability));
        hasCutValues |= probability > 0;
    }

    /** Returns a factoriser for the gates that have been made so far, and for the labels of some rows. */
    Factoriser factoriser(Database database, Gates gates, Table rows, Budget scope) {
        for (int row = 0; row < rows.size(); row++) {
            gates.literal(rows.labels()[row]);
        }
        Distribution distribution = database.distribution();
        uniteBlocks(distribution);
        if (database instanceof SummaryDatabase own && own.dependentFacts() != null) {
            IntStream.range(1, distribution.factCount()).forEach(fact -> families.unite(0, fact));
        }
        return new Factoriser(gates.circuit().build(Circuit.FALSE), distribution, scope);
    }

    private void uniteBlocks(Distribution distribution) {
        addMembers(distribution.factCount());
        int[] blocks = distribution.blocks();
        int[] firstPlusOne = new int[distribution.rests().length];
        for (int fact = 0; blocks != null && fact < distribution.factCount(); fact++) {
            if (blocks[fact] != Distribution.NO_BLOCK && firstPlusOne[blocks[fact]] == 0) {
                firstPlusOne[blocks[fact]] = fact + 1;
            } else if (blocks[fact] != Distribution.NO_BLOCK) {
                families.unite(fact, firstPlusOne[blocks[fact]] - 1);
            }
        }
    }

    private void addMembers(int count) {
        for (; familyMembers < count; familyMembers++) {
            families.add();
            if (familyMembers % 1024 == 0) {
                budget.reserve(2048L * Integer.BYTES);
            }
        }
    }

    /** Makes one family of the facts that some terms have just read, and returns one of them, or -1. */
    int unite(Factoriser factoriser) {
        int[] first = {-1};
        if (count() > 0) {
            startCheck();
            factoriser.forEachFact(this::require);
        }
        factoriser.forEachFact(fact -> {
            first[0] = first[0] < 0 ? fact : first[0];
            families.unite(first[0], fact);
        });
        return first[0];
    }

    /** Returns the label of a new summary with two outcomes. Its facts stand for the less likely, to keep its digits. */
    int event(Extended holds, Extended fails, GroupedRelation relation, int relative, Gates gates) {
        if (holds.isZero() || fails.isZero()) {
            return holds.isZero() ? Circuit.FALSE : Circuit.TRUE;
        }
        relations.add(relation);
        boolean isRare = holds.compareTo(fails) <= 0;
        Extended rest = isRare ? holds : fails;
        int label = Circuit.TRUE;
        while (rest.exponent() < LEAST_EXPONENT) {
            label = gates.and(label, add(Math.scalb(1.0, LEAST_EXPONENT), Distribution.NO_BLOCK, relative));
            rest = new Extended(rest.mantissa(), rest.exponent() - LEAST_EXPONENT);
        }
        label = gates.and(label, add(rest.doubleValue(), Distribution.NO_BLOCK, relative));
        return isRare ? label : gates.not(label);
    }

    /** Starts a summary whose {@link #outcome}s exclude each other, given the probability of none of them. */
    int choice(double rest, GroupedRelation relation) {
        relations.add(relation);
        return facts.addBlock(rest);
    }

    /** Returns the label of an outcome of the latest choice. */
    int outcome(int choice, double probability, int relative) {
        return add(Math.min(1, probability), choice, relative);
    }

    private int add(double probability, int block, int relative) {
        int fact = facts.add(probability, block, relations.size() - 1);
        addMembers(fact + 1);
        if (relative >= 0) {
            families.unite(fact, relative);
        }
        return Gates.ofFact(fact);
    }

    /** Returns whether some output reads a stored fact. */
    public boolean readsStoredFacts(Lineage lineage) {
        return Arrays.stream(CircuitCopy.variablesBelow(lineage.circuit(), lineage.outputs(), budget))
                .anyMatch(fact -> facts.summary(fact) < 0);
    }

    /**
     * Checks that each output has its true probability.
     *
     * @throws Entangled if one reads a summary together with a relative of it
     */
    public void requireIndependent(Lineage lineage) {
        if (count() == 0) {
            return;
        }
        uniteBlocks(lineage.distribution());
        Circuit circuit = lineage.circuit();
        BitSet risky = nodesOverContestedFamilies(circuit, lineage.outputs());
        try (Budget scope = budget.scope()) {
            int[] visitedIn = scope.ints(risky.length());
            IntVector pending = new IntVector(scope);
            for (int output : lineage.outputs()) {
                startCheck();
                for (pending.add(Circuit.node(output)); !pending.isEmpty(); ) {
                    int node = pending.pop();
                    if (risky.get(node) && visitedIn[node] != checks) {
                        visitedIn[node] = checks;
                        for (int i = 0; i < circuit.inputCount(node); i++) {
                            pending.add(Circuit.node(circuit.input(node, i)));
                        }
                        if (!circuit.isGate(node)) {
                            require(circuit.variable(node));
                        }
                    }
                }
                scope.tick(checks);
            }
        }
    }

    /** A family is contested if all outputs together read two summaries of it, or one and a row. Mostly none is. */
    private BitSet nodesOverContestedFamilies(Circuit circuit, int[] outputs) {
        BitSet contested = new BitSet();
        startCheck();
        try (Budget scope = budget.scope()) {
            CircuitCopy.forEachBelow(circuit, outputs, scope, node -> {
                if (node > 0 && !circuit.isGate(node) && !see(circuit.variable(node))) {
                    contested.set(families.leader(circuit.variable(node)));
                }
            });
        }
        BitSet risky = new BitSet();
        for (int node = 1; node < circuit.size() && !contested.isEmpty(); node++) {
            boolean isRisky = !circuit.isGate(node) && contested.get(families.leader(circuit.variable(node)));
            for (int i = 0; i < circuit.inputCount(node) && !isRisky; i++) {
                isRisky = risky.get(Circuit.node(circuit.input(node, i)));
            }
            if (isRisky) {
                risky.set(node);
            }
        }
        return risky;
    }

    private void startCheck() {
        seenIn = budget.grow(seenIn, familyMembers);
        seenSummary = budget.grow(seenSummary, familyMembers);
        checks++;
    }

    /** Notes a fact, and returns false if this check has seen another summary of its family, or a row and a summary. */
    private boolean see(int fact) {
        int family = families.leader(fact);
        if (seenIn[family] != checks) {
            seenIn[family] = checks;
            seenSummary[family] = facts.summary(fact);
        }
        return seenSummary[family] == facts.summary(fact);
    }

    private void require(int fact) {
        if (!see(fact)) {
            throw new Entangled(relations.get(Math.max(facts.summary(fact), seenSummary[families.leader(fact)])));
        }
    }
}
