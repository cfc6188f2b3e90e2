package org.h2prob.internal.tools.report;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which answers get an explanation of their own.
 *
 * @param count how many are taken from the ranking
 * @param leastLikely whether from its low end, or null to let the query decide
 * @param values those to explain besides, each {@code VALUE} or {@code COLUMN=VALUE}
 */
public record Selection(int count, @Nullable Boolean leastLikely, List<String> values) {
    private static final int DEFAULT_COUNT = 5;
    private static final Pattern RANKED = Pattern.compile("(?i)(least|most)(?:[- ]likely)?(?::(\\d{1,6}))?|(\\d{1,6})");

    /** Reads the values of {@code --explain}: {@code 3}, {@code least}, {@code least:3}, {@code wren} or {@code site=3}. */
    public static Selection of(List<String> options) {
        int count = options.isEmpty() ? DEFAULT_COUNT : -1;
        Boolean leastLikely = null;
        List<String> values = new ArrayList<>();
        for (String option : options) {
            Matcher ranked = RANKED.matcher(option);
            if (!ranked.matches()) {
                values.add(option);
                continue;
            }
            String number = ranked.group(1) == null ? ranked.group(3) : ranked.group(2);
            count = number != null ? Integer.parseInt(number) : count < 0 ? DEFAULT_COUNT : count;
            if (ranked.group(1) != null) {
                leastLikely = ranked.group(1).equalsIgnoreCase("least");
            } else if (leastLikely == null) {
                leastLikely = false;
            }
        }
        return new Selection(Math.max(0, count), leastLikely, values);
    }

    /** Returns whether the user has left the choice to us. */
    boolean isDefault() {
        return leastLikely == null && values.isEmpty();
    }

    /** Returns whether an answer is the one that a value asks for: by one column, by any, or by all between commas. */
    static boolean matches(String wanted, List<String> columns, List<String> answer) {
        return answer.contains(wanted)
                || String.join(",", answer).equals(wanted.replace(", ", ","))
                || IntStream.range(0, columns.size())
                        .anyMatch(i -> wanted.regionMatches(
                                        true,
                                        0,
                                        columns.get(i) + "=",
                                        0,
                                        columns.get(i).length() + 1)
                                && wanted.substring(columns.get(i).length() + 1).equals(answer.get(i)));
    }
}
