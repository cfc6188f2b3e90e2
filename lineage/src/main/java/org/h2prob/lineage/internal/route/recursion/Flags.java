package org.h2prob.lineage.internal.route.recursion;

import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.Verdicts;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;
import org.h2prob.lineage.internal.route.recursion.draft.Linearity;
import org.jspecify.annotations.Nullable;

/**
 * Reads literals of the draft as a function of a few flags, each of which says that one of some marked vertices is reached, or that one
 * is not.
 *
 * <p>The largest linear parts of the literals become the flags, and what lies above those a truth table. What reads no placeholder is a flag with its marks on the source.
 *
 * <pre>
 * (reached(3) ∨ reached(4)) ∧ ¬reached(9)
 *
 * flag 0 has marks on 3 and 4, flag 1 has one on 9, and the table is "0 is up and 1 is down"
 * </pre>
 */
final class Flags {
    /** Above its flags, a question may have this many gates. */
    private static final int MAX_GATES = 64;

    /** The marks, over the draft's vertices and with its literals as conditions: four ints each, the first of which is whether it is a probe. */
    final IntVector marks;

    private final Draft draft;
    private final Linearity linearity;
    private final boolean allowsMissed;
    private final Int2LongMap tables = new Int2LongOpenHashMap();
    private int count;
    private int missed;
    private int gates;
    private boolean fits = true;
    private long table;

    private Flags(Draft draft, Linearity linearity, boolean allowsMissed, Budget budget) {
        this.draft = draft;
        this.linearity = linearity;
        this.allowsMissed = allowsMissed;
        marks = new IntVector(budget);
    }

    /**
     * Reads some answers, each in the worlds where a condition holds too. Returns null if that takes too many flags, or if there are
     * several answers and they are not all linear, or all negations of linear ones.
     */
    static @Nullable Flags of(
            Draft draft, Linearity linearity, int[] answers, int condition, boolean allowsMissed, Budget budget) {
        Flags flags = new Flags(draft, linearity, allowsMissed, budget);
        flags.table = flags.tableOf(condition);
        flags.table &= answers.length == 1 ? flags.tableOf(answers[0]) : flags.probe(answers);
        return flags.fits ? flags : null;
    }

    Verdicts verdicts() {
        return new Verdicts(count, missed, table);
    }

    private long probe(int[] answers) {
        int flip = Arrays.stream(answers).allMatch(linearity::isLinear) ? 0 : 1;
        for (int answer = 0; answer < answers.length && fits; answer++) {
            fits = linearity.isLinear(answers[answer] ^ flip);
            addMarks(Network.Kind.PROBE, answer, answers[answer] ^ flip);
        }
        return newFlag() ^ -flip;
    }

    private long tableOf(int literal) {
        int node = Circuit.node(literal);
        if (node != 0 && !tables.containsKey(node) && fits) {
            tables.put(node, tableOfNode(2 * node));
        }
        return tables.get(node) ^ -(literal & 1);
    }

    private long tableOfNode(int literal) {
        Circuit circuit = draft.upTo(literal);
        int node = Circuit.node(literal);
        // The literal that is a disjunction goes first, since that can be taken apart into marks.
        int first = circuit.kind(node) == Circuit.Kind.AND ? 1 : 0;
        for (int flip : new int[] {first, 1 - first}) {
            if (linearity.isLinear(literal ^ flip)) {
                return flagFor(literal ^ flip, false) ^ -flip;
            }
        }
        for (int flip = 0; flip < 2 && allowsMissed; flip++) {
            if (linearity.isLinearInMissed(literal ^ flip)) {
                return flagFor(literal ^ flip, true) ^ -flip;
            }
        }
        fits &= ++gates <= MAX_GATES;
        long any = 0;
        IntArrayList independent = new IntArrayList();
        for (int i = 0; i < circuit.inputCount(node) && fits; i++) {
            int disjunct = circuit.input(node, i) ^ first;
            if (linearity.isIndependent(disjunct)) {
                independent.add(disjunct);
            } else {
                any |= tableOf(disjunct);
            }
        }
        independent.forEach((int disjunct) -> addMarks(Network.Kind.MARK, count, disjunct));
        return (any | (independent.isEmpty() ? 0 : newFlag())) ^ -first;
    }

    private long flagFor(int literal, boolean isMissed) {
        missed |= isMissed ? 1 << count : 0;
        addMarks(Network.Kind.MARK, count, literal);
        return newFlag();
    }

    private void addMarks(Network.Kind kind, int owner, int literal) {
        fits = fits
                && linearity.forEachTerm(literal, (vertex, condition) -> {
                    marks.add(kind == Network.Kind.PROBE ? 1 : 0);
                    marks.add(vertex);
                    marks.add(owner);
                    marks.add(condition);
                });
    }

    private long newFlag() {
        fits &= count < Verdicts.MAX_FLAGS;
        return fits ? Verdicts.tableOf(count++) : 0;
    }
}
