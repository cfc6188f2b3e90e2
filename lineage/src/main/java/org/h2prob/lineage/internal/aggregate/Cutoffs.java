package org.h2prob.lineage.internal.aggregate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Threshold;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/**
 * Finds the values that pass some thresholds. Only the database knows how a sum compares with a limit of another type,
 * so the point at which its answer changes is found by bisection.
 */
final class Cutoffs {
    private final List<Threshold> thresholds;
    private final Span all;
    private final ToIntFunction<BigInteger> codes;
    private final Database database;
    private final int[] keysRead;
    private final Map<IntList, Span> known = new HashMap<>();
    private @Nullable Span latest;
    private int latestGroup;

    /** Takes a span that has every value of every group, and the way to the code of a value in it. */
    Cutoffs(List<Threshold> thresholds, Span all, ToIntFunction<BigInteger> codes, Database database) {
        this.thresholds = thresholds;
        this.all = all;
        this.codes = codes;
        this.database = database;
        keysRead = thresholds.stream()
                .flatMapToInt(threshold -> Arrays.stream(threshold.test().arguments()))
                .filter(column -> column != Goal.NONE)
                .toArray();
    }

    /** Returns the values that pass in one row of a table of groups. */
    Span of(Table groups, int group) {
        if (latest == null || (group != latestGroup && keysRead.length > 0)) {
            latest = lookUp(groups, group);
            latestGroup = group;
        }
        return latest;
    }

    private Span lookUp(Table groups, int group) {
        IntList keys = new IntArrayList(keysRead.length);
        for (int column : keysRead) {
            keys.add(groups.column(column)[group]);
        }
        return known.computeIfAbsent(keys, unused -> search(groups, group));
    }

    private Span search(Table groups, int group) {
        BigInteger low = all.low();
        BigInteger high = all.high();
        for (Threshold threshold : thresholds) {
            // The first value from which a lower threshold holds, or from which an upper one fails.
            BigInteger from = low;
            BigInteger to = high.add(BigInteger.ONE);
            while (from.compareTo(to) < 0) {
                BigInteger middle = from.add(to).shiftRight(1);
                if (holds(threshold, middle, groups, group) == threshold.isLower()) {
                    to = middle;
                } else {
                    from = middle.add(BigInteger.ONE);
                }
            }
            low = threshold.isLower() ? from : low;
            high = threshold.isLower() ? high : from.subtract(BigInteger.ONE);
        }
        return new Span(low, high);
    }

    private boolean holds(Threshold threshold, BigInteger value, Table groups, int group) {
        int[] arguments = threshold.test().arguments().clone();
        Arrays.setAll(
                arguments,
                i -> arguments[i] == Goal.NONE ? codes.applyAsInt(value) : groups.column(arguments[i])[group]);
        return database.apply(threshold.test().function(), arguments) != 0;
    }
}
