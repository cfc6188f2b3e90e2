package org.h2prob.lineage.internal.aggregate;

import java.math.BigInteger;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.query.Numbering;
import org.h2prob.lineage.internal.relation.Gates;

/** Makes the gates that say, in every world, which rank each row of a group has: one counter runs along the order. */
final class RankGates {
    private final SortedRows rows;
    private final Numbering.Rank rank;
    private final IntUnaryOperator codeOfRank;
    private final Gates gates;

    RankGates(SortedRows rows, Numbering.Rank rank, IntUnaryOperator codeOfRank, Gates gates) {
        this.rows = rows;
        this.rank = rank;
        this.codeOfRank = codeOfRank;
        this.gates = gates;
    }

    /** Adds the rows of a group whose rank is from {@code first} to {@code last}, which are from 1 to its size. */
    void addTo(Outcomes outcomes, int group, int first, int last) {
        int limit = limit(rank, first, last, rows.end(group) - rows.start(group));
        BinaryCounter before =
                new BinaryCounter(BigInteger.valueOf(limit), limit > 1 ? gates.forCounter() : gates.circuit());
        int certain = 0;
        int possible = 0;
        for (int at = rows.start(group); at < rows.end(group) && certain < last; ) {
            int end = rows.endOfRun(at);
            if (rank.isRead()) {
                for (int count = Math.max(certain, first - 1); count <= Math.min(possible, last - 1); count++) {
                    int condition = before.exactly(BigInteger.valueOf(count));
                    add(outcomes, at, end, condition, codeOfRank.applyAsInt(count + 1));
                }
            } else {
                int tooLate = before.atLeast(BigInteger.valueOf(last));
                add(
                        outcomes,
                        at,
                        end,
                        gates.and(before.atLeast(BigInteger.valueOf(first - 1L)), gates.not(tooLate)),
                        0);
            }
            int[] labels = IntStream.range(at, end).map(rows::label).toArray();
            for (int label : rank.isDense() ? new int[] {gates.or(labels, 0, labels.length)} : labels) {
                before.add(gates.literal(label), BigInteger.ONE);
                before.settle();
                possible++;
                certain += label == Circuit.TRUE ? 1 : 0;
            }
            at = end;
        }
    }

    /** Returns the number of earlier rows from which on it no longer matters how many there are. */
    static int limit(Numbering.Rank rank, int first, int last, int size) {
        return rank.isRead() || last < size ? last : Math.max(1, first - 1);
    }

    private void add(Outcomes outcomes, int from, int to, int condition, int code) {
        for (int at = from; at < to; at++) {
            outcomes.add(rows.row(at), gates.and(rows.label(at), condition), code);
        }
    }
}
