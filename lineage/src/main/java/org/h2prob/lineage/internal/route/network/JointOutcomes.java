package org.h2prob.lineage.internal.route.network;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.route.network.model.ArcConditions;
import org.h2prob.lineage.internal.route.network.model.Network;

/**
 * Lists which of some items can exist together, and how likely that is, by Shannon expansion of their conditions.
 *
 * <p>It branches on the choice that most terms read. Where one block picks one of k arcs, that gives k outcomes in O(k).
 */
final class JointOutcomes {
    /** More choices than this in one outcome would hardly ever leave few outcomes. */
    private static final int MAX_DEPTH = 64;

    private static final int NO_FACT = -1;

    private final Network network;
    private final ArcConditions conditions;
    private final Allowance allowance;
    private final Sink sink;

    /** The items that exist on the present branch, as a list and as a set. */
    private final IntArrayList existing = new IntArrayList();

    private final IntSet isExisting = new IntOpenHashSet();

    /** Takes one outcome. It must not keep the list. */
    interface Sink {
        void accept(IntList items, Extended probability);
    }

    /** The item exists if these literals hold. */
    private record Term(int item, int[] literals) {}

    JointOutcomes(Network network, Allowance allowance, Sink sink) {
        this.network = network;
        this.allowance = allowance;
        this.sink = sink;
        conditions = network.conditions;
    }

    /** Takes items whose conditions can be multiplied out. Outcomes of probability 0 are left out. */
    void list(IntList items) {
        List<Term> terms = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            int item = items.getInt(i);
            Objects.requireNonNull(conditions.terms(network.condition(item)))
                    .forEach(literals -> terms.add(new Term(item, literals)));
        }
        branch(terms, Extended.ONE, 0);
    }

    private void branch(List<Term> terms, Extended probability, int depth) {
        allowance.spend(Tuning.WORK_PER_CHAIN_TERM * (1 + terms.size()));
        if (depth > MAX_DEPTH) {
            throw new Allowance.Exhausted(Double.POSITIVE_INFINITY);
        }
        int known = existing.size();
        for (Term term : terms) {
            if (term.literals.length == 0 && isExisting.add(term.item)) {
                existing.add(term.item);
            }
        }
        if (existing.size() > known) {
            terms.removeIf(term -> isExisting.contains(term.item));
        }
        if (terms.isEmpty()) {
            sink.accept(existing, probability);
        } else {
            split(terms, commonestChoice(terms), probability, depth);
        }
        while (existing.size() > known) {
            isExisting.remove(existing.popInt());
        }
    }

    private void split(List<Term> terms, int choice, Extended probability, int depth) {
        Int2ObjectMap<List<Term>> byNeededFact = new Int2ObjectLinkedOpenHashMap<>(terms.size());
        List<Term> others = new ArrayList<>();
        for (Term term : terms) {
            List<Term> home = others;
            for (int literal : term.literals) {
                if (choiceOf(literal) == choice) {
                    List<Term> needing =
                            byNeededFact.computeIfAbsent(conditions.factOf(literal), fact -> new ArrayList<>(2));
                    home = Circuit.isNegated(literal) ? home : needing;
                }
            }
            home.add(term);
        }
        double sum = 0;
        for (Int2ObjectMap.Entry<List<Term>> entry : byNeededFact.int2ObjectEntrySet()) {
            double present = conditions.present(entry.getIntKey());
            sum += present;
            entry.getValue().addAll(others);
            if (present > 0) {
                branch(
                        given(entry.getValue(), choice, entry.getIntKey()),
                        probability.times(Extended.of(present)),
                        depth + 1);
            }
        }
        double none = conditions.noneOf(choice, sum, byNeededFact::containsKey);
        if (none > 0) {
            branch(given(others, choice, NO_FACT), probability.times(Extended.of(none)), depth + 1);
        }
    }

    /** Returns what is left of some terms once a choice has fallen on a fact. */
    private List<Term> given(List<Term> terms, int choice, int fact) {
        List<Term> left = new ArrayList<>(terms.size());
        for (Term term : terms) {
            int[] open = new int[term.literals.length];
            int count = 0;
            boolean holds = true;
            for (int literal : term.literals) {
                if (choiceOf(literal) == choice) {
                    holds &= (conditions.factOf(literal) == fact) != Circuit.isNegated(literal);
                } else {
                    open[count++] = literal;
                }
            }
            if (holds) {
                left.add(count == open.length ? term : new Term(term.item, Arrays.copyOf(open, count)));
            }
        }
        return left;
    }

    private int commonestChoice(List<Term> terms) {
        int[] counts = conditions.scratch;
        int best = choiceOf(terms.get(0).literals[0]);
        for (Term term : terms) {
            for (int literal : term.literals) {
                counts[choiceOf(literal)]++;
                best = counts[choiceOf(literal)] > counts[best] ? choiceOf(literal) : best;
            }
        }
        for (Term term : terms) {
            for (int literal : term.literals) {
                counts[choiceOf(literal)] = 0;
            }
        }
        return best;
    }

    private int choiceOf(int literal) {
        return conditions.choiceOf(conditions.factOf(literal));
    }
}
