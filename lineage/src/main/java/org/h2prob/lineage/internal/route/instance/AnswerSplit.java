package org.h2prob.lineage.internal.route.instance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.relation.SemiJoin;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.plan.Body;

/** Gives the rules of a query as they are for each of its answers, so that each is decomposed on its own. */
public final class AnswerSplit {

    private final List<Body> bodies;
    private final Table answers;

    /** The rows of tables by the first column of the answer that they have, under that column. */
    private final IdentityHashMap<int[], Buckets> indexes = new IdentityHashMap<>();

    private final Budget budget;

    /** Takes the answers in columns named 0, 1, and so on. */
    public AnswerSplit(List<Body> bodies, Table answers, Budget budget) {
        this.bodies = bodies;
        this.answers = answers;
        this.budget = budget;
    }

    /** Returns whether splitting for all answers takes linear time. */
    public boolean isCheap() {
        return answers.size() <= Tuning.MAX_ANSWERS_OVER_SHARED_ROWS
                || bodies.stream()
                        .allMatch(body -> body.tables().stream()
                                .allMatch(table -> table.hasAll(body.rule().head())));
    }

    /** Returns the reduced rules that can give an answer. */
    public List<Body> rulesOf(int answer, Budget scope) {
        List<Body> rules = new ArrayList<>();
        for (Body body : bodies) {
            List<Table> tables = new ArrayList<>();
            body.tables()
                    .forEach(table -> tables.add(restrict(table, body.rule().head(), answer, scope)));
            if (tables.stream().noneMatch(Table::isEmpty)) {
                SemiJoin.reduce(tables, scope);
            }
            if (tables.stream().noneMatch(Table::isEmpty)) {
                rules.add(new Body(body.rule(), tables, body.pending()));
            }
        }
        return rules;
    }

    private Table restrict(Table table, int[] head, int answer, Budget scope) {
        Table rest = table;
        boolean isFirst = true;
        for (int column = 0; column < head.length; column++) {
            if (table.has(head[column])) {
                int code = answers.columns()[column][answer];
                int[] codes = rest.column(head[column]);
                rest = isFirst ? lookUp(table, codes, code, scope) : rest.filter(row -> codes[row] == code, scope);
                isFirst = false;
            }
        }
        return rest;
    }

    private Table lookUp(Table table, int[] codes, int code, Budget scope) {
        Buckets index = indexes.computeIfAbsent(
                codes, key -> Buckets.of(codes, table.size(), Buckets.boundOf(codes, table.size()), budget));
        int[] rows = code < index.bound()
                ? Arrays.copyOfRange(index.rows(), index.start(code), index.end(code))
                : new int[0];
        return table.select(rows, rows.length, scope);
    }
}
