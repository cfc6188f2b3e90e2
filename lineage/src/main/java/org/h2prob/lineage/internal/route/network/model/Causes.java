package org.h2prob.lineage.internal.route.network.model;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.jspecify.annotations.Nullable;

/**
 * What decides whether each item of a network exists.
 *
 * <p>Most items have a fact that nothing else reads, their <em>own</em>, which is drawn when the item is applied and never
 * looked at again. All other choices are <em>variables</em>, whose values a state has to remember: a router that all its links
 * need, a risk that a region shares, a block. Value 0 says that none of a variable's facts is present.
 *
 * <p>Two opposite arcs with their own facts are <em>coupled</em>: they are drawn together, as alike as their probabilities
 * allow. That leaves the distribution of the reached set as it is, since a search from the source looks at only one of the two.
 * If their probabilities are equal, they become a two-way link.
 */
public final class Causes {

    /** A condition is evaluated on a stack of bits in one long, and takes a step for each value of its variables. */
    private static final int MAX_CONDITION_NODES = 40;

    private static final int BYTES_PER_VALUE = 128;

    public final Network network;
    private final ArcConditions conditions;
    private final Budget budget;

    /** The literal of each item's own fact, or true if it has none. */
    private final int[] owns;

    /** The other conjuncts of each item's condition. */
    private final int[] sharedStarts;

    private final IntVector shared;

    /** The arcs that are drawn together with the next item. */
    private final BitSet coupled = new BitSet();

    private final Int2IntOpenHashMap variableOfChoice = new Int2IntOpenHashMap();
    private final Int2IntOpenHashMap valueOfFact = new Int2IntOpenHashMap();
    private final List<IntArrayList> factsOfVariable = new ArrayList<>();
    private int[] valuesBefore = {};
    private boolean isTwoWay = true;

    private Causes(Network network, Budget budget) {
        this.network = network;
        this.conditions = network.conditions;
        this.budget = budget;
        owns = budget.ints(network.itemCount());
        sharedStarts = budget.ints(network.itemCount() + 1L);
        shared = new IntVector(budget);
    }

    /**
     * Returns null if some condition is too involved.
     *
     * @param couples is false if the influences of facts are wanted, which coupling changes
     */
    public static @Nullable Causes of(Network network, boolean couples, Budget budget) {
        Causes causes = new Causes(network, budget);
        try (Budget scope = budget.scope()) {
            IntVector read = new IntVector(scope);
            try {
                if (!causes.countReads(read)) {
                    return null;
                }
                causes.split(new IntVector(scope));
            } finally {
                for (int i = 0; i < read.size(); i++) {
                    network.conditions.scratch[read.get(i)] = 0;
                }
            }
        }
        causes.valuesBefore = budget.ints(causes.variableCount() + 1L);
        for (int variable = 0; variable < causes.variableCount(); variable++) {
            causes.valuesBefore[variable + 1] = causes.valuesBefore[variable] + causes.valueCount(variable);
        }
        causes.couple(couples);
        return causes;
    }

    /** Returns whether all links between vertices lead both ways, so that a state is a partition. */
    public boolean isTwoWay() {
        return isTwoWay;
    }

    /** Returns whether a state can say all that the question needs. Over one-way links, it cannot tell who is cut off. */
    public boolean suitStates() {
        return isTwoWay || network.verdicts.missed == 0;
    }

    public boolean isCoupledWithNext(int item) {
        return coupled.get(item);
    }

    /** Returns whether an item is applied as part of the one before it. */
    public boolean isCoupledWithPrevious(int item) {
        return item > 0 && coupled.get(item - 1);
    }

    public int own(int item) {
        return owns[item];
    }

    /** Returns the probability that an item's own literal has some value. */
    public double ownProbability(int item, boolean value) {
        if (owns[item] == Circuit.TRUE) {
            return value ? 1 : 0;
        }
        return conditions.probability(value ? owns[item] : Circuit.not(owns[item]));
    }

    /** Returns the conjuncts of an item's condition that read variables. */
    public int[] shared(int item) {
        return Arrays.copyOfRange(shared.array(), sharedStarts[item], sharedStarts[item + 1]);
    }

    public boolean readsVariables(int item) {
        return sharedStarts[item] < sharedStarts[item + 1];
    }

    /** Passes on the variables that an item reads, some perhaps twice. */
    public void forEachVariable(int item, IntConsumer action) {
        for (int i = sharedStarts[item]; i < sharedStarts[item + 1]; i++) {
            forEachFact(shared.get(i), MAX_CONDITION_NODES, fact -> action.accept(variableOf(fact)));
        }
    }

    public int variableCount() {
        return factsOfVariable.size();
    }

    public int variableOf(int fact) {
        return variableOfChoice.get(conditions.choiceOf(fact));
    }

    /** Returns the value of its variable that says that a fact is present. */
    public int valueOf(int fact) {
        return valueOfFact.get(fact);
    }

    public int valueCount(int variable) {
        return factsOfVariable.get(variable).size() + 1;
    }

    /** Returns the number of values that the earlier variables have together. */
    public int valuesBefore(int variable) {
        return valuesBefore[variable];
    }

    /** Returns the fact of a value other than 0. */
    public int factOf(int variable, int value) {
        return factsOfVariable.get(variable).getInt(value - 1);
    }

    public double probability(int variable, int value) {
        if (value > 0) {
            return conditions.present(factOf(variable, value));
        }
        double sum = factsOfVariable
                .get(variable)
                .intStream()
                .mapToDouble(conditions::present)
                .sum();
        return conditions.noneOf(conditions.choiceOf(factOf(variable, 1)), sum, valueOfFact::containsKey);
    }

    /** Counts in the scratch array how often each choice is read, and lists those that are. */
    private boolean countReads(IntVector read) {
        IntConsumer count = fact -> {
            int choice = conditions.choiceOf(fact);
            if (conditions.scratch[choice] == 0) {
                read.add(choice);
            }
            conditions.scratch[choice]++;
        };
        for (int item = 0; item < owns.length; item++) {
            if (forEachFact(network.condition(item), MAX_CONDITION_NODES, count) < 0) {
                return false;
            }
            budget.tick(item);
        }
        return true;
    }

    /** Walks a condition as a tree. Returns how many more nodes it could have visited, which is negative if it has stopped. */
    private int forEachFact(int literal, int nodes, IntConsumer action) {
        int node = Circuit.node(literal);
        int left = nodes - 1;
        if (conditions.isFact(literal)) {
            action.accept(conditions.factOf(literal));
        }
        for (int i = 0; i < conditions.circuit.inputCount(node) && left >= 0; i++) {
            left = forEachFact(conditions.circuit.input(node, i), left, action);
        }
        return left;
    }

    private void split(IntVector conjuncts) {
        for (int item = 0; item < owns.length; item++) {
            owns[item] = Circuit.TRUE;
            conditions.conjuncts(network.condition(item), conjuncts);
            for (int i = 0; i < conjuncts.size(); i++) {
                int literal = conjuncts.get(i);
                if (owns[item] == Circuit.TRUE
                        && conditions.isFact(literal)
                        && conditions.scratch[conditions.choiceOf(conditions.factOf(literal))] == 1) {
                    owns[item] = literal;
                } else {
                    shared.add(literal);
                    forEachFact(literal, MAX_CONDITION_NODES, this::makeValue);
                }
            }
            sharedStarts[item + 1] = shared.size();
            budget.tick(item);
        }
    }

    private void makeValue(int fact) {
        if (valueOfFact.containsKey(fact)) {
            return;
        }
        budget.reserve(BYTES_PER_VALUE);
        if (!variableOfChoice.containsKey(conditions.choiceOf(fact))) {
            variableOfChoice.put(conditions.choiceOf(fact), factsOfVariable.size());
            factsOfVariable.add(new IntArrayList(1));
        }
        IntArrayList facts = factsOfVariable.get(variableOf(fact));
        facts.add(fact);
        valueOfFact.put(fact, facts.size());
    }

    private void couple(boolean couples) {
        for (int item = 0; item < owns.length; item++) {
            if (network.kind(item) != Network.Kind.ARC
                    || network.tail(item) == Network.SOURCE
                    || isCoupledWithPrevious(item)) {
                continue;
            }
            int next = item + 1;
            boolean hasOpposite = next < owns.length
                    && network.kind(next) == Network.Kind.ARC
                    && network.tail(next) == network.head(item)
                    && network.head(next) == network.tail(item)
                    && Arrays.equals(shared(item), shared(next));
            coupled.set(item, couples && hasOpposite);
            isTwoWay &= coupled.get(item)
                    && ownProbability(item, false) == ownProbability(next, false)
                    && ownProbability(item, true) == ownProbability(next, true);
        }
    }

    /** Returns whether an arc is less likely than the one that it is coupled with. */
    public boolean isWeakerThanNext(int item) {
        return ownProbability(item, true) < ownProbability(item + 1, true)
                || ownProbability(item, false) > ownProbability(item + 1, false);
    }
}
