package org.h2prob.lineage.internal.normal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.h2prob.lineage.internal.query.Aggregation;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.GroupedRelation;
import org.h2prob.lineage.internal.query.Numbering;
import org.h2prob.lineage.internal.query.Threshold;

/** Writes an aggregation or a numbering for people to read. {@code #2} is the second column of its rows. */
final class GroupText {
    private GroupText() {}

    static String of(GroupedRelation groups, String rows) {
        String keys = groups.keys().length == 0 ? "" : " by " + columns(groups.keys());
        if (groups instanceof Numbering numbering) {
            String order = numbering.order().stream()
                    .map(key -> column(key.column()) + (key.isDescending() ? " desc" : ""))
                    .collect(Collectors.joining(", "));
            Numbering.Rank rank = numbering.rank();
            return (rank.isDense() ? "dense rank(" : "rank(") + order + ")" + limits(rank.thresholds()) + " of " + rows
                    + keys;
        }
        return ((Aggregation) groups)
                        .aggregates().stream().map(GroupText::aggregate).collect(Collectors.joining(", "))
                + " of " + rows + keys;
    }

    private static String aggregate(Aggregation.Aggregate aggregate) {
        return aggregate.kind().name().toLowerCase(Locale.ROOT) + (aggregate.isDistinct() ? "(distinct " : "(")
                + column(aggregate.argument()) + ")" + limits(aggregate.thresholds());
    }

    private static String limits(List<Threshold> thresholds) {
        return thresholds.stream()
                .map(limit -> " {" + limit.test().text() + "}")
                .collect(Collectors.joining());
    }

    private static String columns(int[] columns) {
        return Arrays.stream(columns).mapToObj(GroupText::column).collect(Collectors.joining(", "));
    }

    private static String column(int column) {
        return column == Goal.NONE ? "*" : "#" + (column + 1);
    }
}
