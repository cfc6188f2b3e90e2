package org.h2prob.lineage.internal.route.lifted.logic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.compiler.internal.base.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * The rules of Dalvi and Suciu, "The dichotomy of probabilistic inference for unions of conjunctive queries". Different
 * relations must have different facts. If a union has no constants and is ranked, then either these rules give a plan, or
 * its probability is #P-hard.
 *
 * <p>There is one rule more than in the paper. An atom without variables is decided by Shannon's expansion, which
 * subtracts nothing, and a safe query stays safe in both branches.
 */
public final class LiftedRules {
    private final Sentences sentences;
    private final Map<Sentence, Optional<SafePlan>> plans = new HashMap<>();

    public LiftedRules(Sentences sentences) {
        this.sentences = sentences;
    }

    public boolean isSafe(Sentence sentence) {
        Optional<SafePlan> plan = plans.get(sentence);
        if (plan == null) {
            plan = Optional.ofNullable(step(sentence))
                    .filter(step -> step.inputs().stream().allMatch(this::isSafe));
            plans.put(sentence, plan);
        }
        return plan.isPresent();
    }

    /** Returns the plan of a sentence that was found to be safe, or that such a plan refers to. */
    public SafePlan planOf(Sentence sentence) {
        return Objects.requireNonNull(plans.get(sentence)).orElseThrow();
    }

    private @Nullable SafePlan step(Sentence sentence) {
        if (sentence == Sentence.TRUE || sentence == Sentence.FALSE) {
            return new SafePlan.Constant(sentence == Sentence.TRUE);
        }
        if (sentence.kind == Sentence.Kind.NOT) {
            return new SafePlan.Branch(sentence.operands.get(0), Sentence.FALSE, Sentence.TRUE);
        }
        if (sentence.isGround()) {
            Subgoal atom = sentence.subgoals().get(0);
            return new SafePlan.Lookup(atom.relation(), atom.fixed());
        }
        SafePlan step = independentParts(sentence);
        if (step == null) {
            step = shannon(sentence);
        }
        if (step != null) {
            return step;
        }
        return sentence.isDisjunctive() ? separate(sentence) : inclusionExclusion(sentence);
    }

    /** The independent join and the independent union. It halves the groups of operands, so that plans stay shallow. */
    private @Nullable SafePlan independentParts(Sentence sentence) {
        DisjointSets linked = new DisjointSets(
                sentence.relations.length(), sentences.allowance().budget());
        for (Sentence operand : sentence.operands) {
            operand.relations.stream().forEach(relation -> linked.unite(relation, operand.relations.nextSetBit(0)));
        }
        Map<Integer, List<Sentence>> groups = new LinkedHashMap<>();
        for (Sentence operand : sentence.operands) {
            groups.computeIfAbsent(linked.leader(operand.relations.nextSetBit(0)), key -> new ArrayList<>())
                    .add(operand);
        }
        if (groups.size() < 2) {
            return null;
        }
        List<Sentence> left = new ArrayList<>();
        List<Sentence> right = new ArrayList<>();
        groups.values().forEach(group -> (left.size() <= right.size() ? left : right).addAll(group));
        Sentence first = sentences.junction(sentence.kind, left);
        Sentence second = sentences.junction(sentence.kind, right);
        return sentence.kind == Sentence.Kind.AND
                ? new SafePlan.Branch(first, second, Sentence.FALSE)
                : new SafePlan.Branch(first, Sentence.TRUE, second);
    }

    /** Decides the ground atom that most operands have. No other atom reads its relation. */
    private @Nullable SafePlan shannon(Sentence sentence) {
        Set<Sentence> components = sentence.components();
        sentences.allowance().spend(Tuning.LIFTED_WORK_PER_COMPARISON * components.size() * sentence.operands.size());
        Sentence atom = components.stream()
                .filter(Sentence::isGround)
                .max(Comparator.comparingLong(ground -> sentence.operands.stream()
                        .filter(operand -> operand.relations.intersects(ground.relations))
                        .count()))
                .orElse(null);
        return atom == null
                ? null
                : new SafePlan.Branch(
                        atom,
                        sentences.substitute(sentence, component -> component == atom ? Sentence.TRUE : component),
                        sentences.substitute(sentence, component -> component == atom ? Sentence.FALSE : component));
    }

    private @Nullable SafePlan separate(Sentence disjunction) {
        Map<Sentence, Integer> separator = Separator.of(disjunction.components());
        if (separator == null) {
            return null;
        }
        return new SafePlan.Project(sentences.substitute(disjunction, component -> {
            int variable = Objects.requireNonNull(separator.get(component));
            return sentences.exists(component.subgoals().stream()
                    .map(subgoal -> subgoal.fixing(variable))
                    .toList());
        }));
    }

    private SafePlan inclusionExclusion(Sentence sentence) {
        Map<Sentence, Integer> terms = Mobius.expand(sentence, sentences);
        return new SafePlan.Sum(List.copyOf(terms.keySet()), List.copyOf(terms.values()));
    }
}
