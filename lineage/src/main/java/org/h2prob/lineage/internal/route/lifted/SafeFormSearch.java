package org.h2prob.lineage.internal.route.lifted;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.lifted.logic.LiftedRules;
import org.h2prob.lineage.internal.route.lifted.logic.Sentence;
import org.h2prob.lineage.internal.route.lifted.logic.Sentences;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a form of a query to which the {@link LiftedRules} apply. Shattering and ranking keep a safe query safe, but
 * make it longer, so it is first tried without them.
 */
final class SafeFormSearch {
    final LiftedRules rules;
    private final List<QuerySource> sources;
    private final Sentences sentences;
    private final @Nullable CommonCodes codes;

    /** Takes a query, and perhaps its evidence. What is found out for one answer is kept for the next. */
    SafeFormSearch(List<QuerySource> sources, Budget budget) {
        this.sources = sources;
        sentences = new Sentences(budget);
        rules = new LiftedRules(sentences);
        codes = sources.size() > 1 ? new CommonCodes(budget) : null;
    }

    /**
     * Returns a safe form of the sentence that the query has an answer, and the evidence holds.
     *
     * @param planning pays for the work on sentences
     * @param allowance pays for the work on rows
     */
    RelationalQuery find(int[] answer, Allowance planning, Allowance allowance) {
        sentences.chargeTo(planning);
        // R(x), S(x, y), T(y) is safe only if a certain T is taken into S. Other queries are safe only if it is not.
        Reading absorbed = new Reading(answer, true, allowance);
        Reading plain = null;
        for (int values = 0; values <= Tuning.MAX_LIFTED_CONSTANTS; values = Math.max(1, 2 * values)) {
            RelationalQuery safe = absorbed.shattered(values);
            if (safe == null && absorbed.hasAbsorbed) {
                plain = plain == null ? new Reading(answer, false, allowance) : plain;
                safe = plain.shattered(values);
            }
            if (safe != null) {
                return safe;
            }
        }
        throw new Unsuitable("The query is not safe");
    }

    /** The query over relations that share no facts. */
    private final class Reading {
        private final Allowance allowance;
        private final List<Table> relations = new ArrayList<>();
        private final IntList families = new IntArrayList();
        private final RelationalQuery query;
        private boolean hasAbsorbed;
        private int constantsTried = -1;

        Reading(int[] answer, boolean absorbs, Allowance allowance) {
            this.allowance = allowance;
            List<Sentence> conjuncts = new ArrayList<>();
            for (QuerySource source : sources) {
                Map<Table, Integer> numbers = new HashMap<>();
                SentenceReader reader = new SentenceReader(
                        source,
                        absorbs,
                        atom -> numbers.computeIfAbsent(atom.table(), table -> add(atom, source)),
                        sentences,
                        allowance);
                conjuncts.add(reader.read(source.view, conjuncts.isEmpty() ? answer : new int[0]));
                hasAbsorbed |= reader.hasAbsorbed();
            }
            query = SharedFacts.separate(
                    new RelationalQuery(sentences.and(conjuncts), relations), families, sentences, allowance);
        }

        private int add(Selections.Selection atom, QuerySource source) {
            int table = atom.scan().table();
            // A query and its evidence number their tables differently, so any two of them may be one.
            families.add(codes == null || table == Scan.CERTAIN ? table : 0);
            relations.add(
                    codes == null
                            ? atom.table()
                            : codes.recode(atom.table(), atom.domains(), source.database, allowance));
            return relations.size() - 1;
        }

        /** Returns a safe form in which the columns with at most so many values hold constants, or null. */
        @Nullable
        RelationalQuery shattered(int values) {
            Shattering shattering = new Shattering(query, values, allowance);
            if (shattering.constantCount() == constantsTried) {
                return null;
            }
            constantsTried = shattering.constantCount();
            RelationalQuery form = constantsTried == 0 ? query : shattering.apply(sentences, allowance);
            if (rules.isSafe(form.sentence())) {
                return form;
            }
            AttributeRanking ranking = new AttributeRanking(form);
            RelationalQuery ranked = ranking.isNeeded() ? ranking.apply(sentences, allowance) : form;
            return rules.isSafe(ranked.sentence()) ? ranked : null;
        }
    }
}
