package org.h2prob.internal.h2;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.h2.engine.SessionLocal;
import org.h2.value.Value;
import org.h2.value.ValueRow;
import org.h2prob.internal.h2.group.GroupChecks;
import org.h2prob.internal.h2.group.GroupedSelect;
import org.h2prob.internal.h2.tree.Dependencies;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.values.Meter;
import org.h2prob.lineage.internal.Answers;

/**
 * {@code PROB()} with no argument, through one statement. The first call in a SELECT finds the probabilities of all its
 * groups together, as {@code PROB_ANSWERS} does, and the later calls look them up.
 */
final class GroupProbabilities {
    private static final long BYTES_PER_GROUP = 128;
    private static final long BYTES_PER_VALUE = 32;

    private final SessionLocal session;
    private final List<GroupedSelect> selects;
    private final Map<GroupedSelect, Solved> solved = new HashMap<>();

    /** The probabilities by key, for these values of the parameters. */
    private record Solved(List<Object> values, Map<ValueRow, Double> probabilities) {}

    GroupProbabilities(SessionLocal session) {
        this.session = session;
        this.selects = GroupedSelect.inStatement(session);
        selects.forEach(GroupChecks::checkShape);
    }

    /** Returns the probability that the group that H2 is at has a row. */
    double ofCurrentGroup(Call call) {
        List<GroupedSelect> callers =
                selects.stream().filter(GroupedSelect::mayBeCalling).toList();
        if (callers.size() != 1) {
            throw selects.get(0).refusal("cannot tell which SELECT of this statement calls it");
        }
        GroupedSelect select = callers.get(0);
        Value[] values = select.values();
        List<Object> identities = StatementResults.identities(values);
        Solved known = solved.get(select);
        if (known != null && !known.values.equals(identities)) {
            select.restarted();
            known = null;
        }
        // The key is read first, while the statement's own snapshot is in place.
        ValueRow key = select.currentKey();
        if (known == null) {
            known = new Solved(identities, solve(call, select, values));
            solved.put(select, known);
        }
        // A group may have no world: if its rows have probability 0, or exclude each other.
        return known.probabilities.getOrDefault(key, 0.0);
    }

    private Map<ValueRow, Double> solve(Call call, GroupedSelect select, Value[] all) {
        QueryText text = select.query(all);
        BoundQuery query = call.bindAnswers(text.sql(), Arrays.copyOf(all, text.parameterCount()));
        GroupChecks.checkUncertainParts(
                select, new Dependencies(text, call.budget()), query.prepared().isMonotone());
        Answers answers = query.inference().answers(query.prepared());
        // Keys are equal where H2 says so, as in its own map of the groups. In H2 2.3 a session is no Comparator.
        @SuppressWarnings("UnnecessaryMethodReference")
        Map<ValueRow, Double> probabilities = new TreeMap<>(session::compare);
        Meter meter = new Meter(call.budget());
        for (int answer = 0; answer < answers.size(); answer++) {
            Value[] key = select.hasKey() ? query.values(answers.columns(), answer) : new Value[0];
            meter.add(BYTES_PER_GROUP + BYTES_PER_VALUE * key.length);
            probabilities.put(ValueRow.get(select.typed(key)), answers.probabilities()[answer]);
        }
        return probabilities;
    }
}
