package org.h2prob.internal.h2.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.h2.value.Value;
import org.h2prob.internal.h2.scalar.PathSyntax;
import org.h2prob.internal.h2.values.Dictionary;
import org.h2prob.lineage.internal.data.PathGuard;
import org.jspecify.annotations.Nullable;

/**
 * A path that is a text, with a separator between its tokens.
 *
 * <p>The test stands for "the path does not have this node" only if no token can be found by mistake. In {@code
 * ,12,3,} a search for {@code 1} is fooled by 12, and one for {@code ,1,} is not. The check rests on a character that
 * the separator has once and no token has. That cuts the text into cells with one token each, and what the test looks
 * for lies within one cell.
 *
 * @param added the constants before and after the token that a step adds
 * @param sought those around the token that the test looks for
 * @param searched those around the path that it looks in
 * @param wildcards the characters that do not stand for themselves in what is sought
 */
record TextPathGuard(
        Frame added,
        Frame sought,
        Frame searched,
        String wildcards,
        long pathRoom,
        long tokenRoom,
        Dictionary paths,
        Dictionary nodes)
        implements PathGuard {
    /** Tokens with the wildcard for one character are compared in pairs, up to this many. */
    private static final int MAX_TOKENS_IN_PAIRS = 5000;

    record Frame(String before, String after) {
        /** Returns null unless a word has this one argument, once. */
        static @Nullable Frame around(String argument, String word) {
            int at = word.indexOf(argument);
            Frame frame = at < 0 ? null : new Frame(word.substring(0, at), word.substring(at + 1));
            return frame == null
                            || frame.wrap("").contains(PathSyntax.PATH)
                            || frame.wrap("").contains(PathSyntax.TOKEN)
                    ? null
                    : frame;
        }

        String wrap(String text) {
            return before + text + after;
        }
    }

    /** Returns null unless the function appends the token, and the test looks for it with nothing but parts of the separator around it. */
    static @Nullable TextPathGuard of(
            PathSyntax.Words extension, PathSyntax.Words test, String escape, Dictionary paths, Dictionary nodes) {
        Frame added = extension.first().startsWith(PathSyntax.PATH)
                ? Frame.around(PathSyntax.TOKEN, extension.first().substring(1))
                : null;
        Frame sought = Frame.around(PathSyntax.TOKEN, test.first());
        Frame searched = Frame.around(PathSyntax.PATH, test.second());
        if (added == null || sought == null || searched == null || test.use() == PathSyntax.Use.ELEMENT) {
            return null;
        }
        String wildcards = test.use() == PathSyntax.Use.PATTERN ? "%_" + escape : "";
        TextPathGuard guard = new TextPathGuard(
                added,
                sought,
                searched,
                wildcards,
                Math.min(extension.pathRoom(), test.pathRoom()),
                Math.min(extension.tokenRoom(), test.tokenRoom()),
                paths,
                nodes);
        boolean fits = !guard.separator().isEmpty()
                && guard.separator().endsWith(sought.before)
                && guard.separator().startsWith(sought.after)
                && added.before.startsWith(searched.after)
                && !hasAny(sought.wrap(""), wildcards);
        return fits ? guard : null;
    }

    @Override
    public @Nullable Object token(int code) {
        Object token = ArrayPathGuard.tokenOf(nodes.value(code, Value.BIGINT));
        return token == null ? null : token.toString();
    }

    @Override
    public @Nullable List<Object> tokens(int path) {
        Value value = paths.value(path, Value.BIGINT);
        if (value.getValueType() != Value.VARCHAR
                || searched.wrap(value.getString()).length() > pathRoom) {
            return null;
        }
        String separator = separator();
        String text = searched.before + value.getString() + added.before;
        int start = separator.length();
        while (!text.startsWith(separator.substring(separator.length() - start))) {
            start--;
        }
        List<Object> tokens = new ArrayList<>();
        while (start < text.length()) {
            int end = text.indexOf(separator, start);
            if (end < 0) {
                return null;
            }
            String token = text.substring(start, end);
            tokens.add(token);
            start = end + separator.length();
            if (start < text.length() && !searched.wrap(value.getString()).contains(sought.wrap(token))) {
                return null;
            }
        }
        return tokens;
    }

    @Override
    public boolean tellsApart(Set<Object> tokens) {
        List<String> texts = tokens.stream().map(Object::toString).toList();
        String separator = separator();
        String mark = separator
                .chars()
                .mapToObj(Character::toString)
                .filter(one -> separator.indexOf(one) == separator.lastIndexOf(one)
                        && texts.stream().noneMatch(text -> text.contains(one)))
                .max(Comparator.comparingInt(
                        one -> (sought.before.contains(one) ? 1 : 0) + (sought.after.contains(one) ? 1 : 0)))
                .orElse(null);
        if (mark == null
                || texts.contains("")
                || texts.stream().anyMatch(text -> hasAny(text, wildcards.replace("_", "")))) {
            return false;
        }
        boolean startsCell = sought.before.contains(mark);
        boolean endsCell = sought.after.contains(mark);
        boolean hasWildcards = texts.stream().anyMatch(text -> hasAny(text, wildcards));
        return fitsCasts(texts, endsCell)
                && ((startsCell && endsCell) || areNotWithinEachOther(texts))
                && (!hasWildcards || (startsCell && doNotMatchEachOther(texts)));
    }

    private String separator() {
        return added.after + added.before;
    }

    /** A path that is cut short only hides tokens, unless its stump can look like a whole one. */
    private boolean fitsCasts(List<String> texts, boolean endsCell) {
        int frames = 2 * separator().length();
        long longest = texts.stream().mapToLong(String::length).max().orElse(0) + frames + wildcards.length();
        long total = texts.stream()
                        .mapToLong(text -> text.length() + separator().length())
                        .sum()
                + frames;
        return longest <= tokenRoom && (total <= pathRoom || (endsCell && searched.after.isEmpty()));
    }

    private boolean areNotWithinEachOther(List<String> texts) {
        Set<String> all = texts.stream().map(sought::wrap).collect(Collectors.toSet());
        int[] lengths = all.stream().mapToInt(String::length).distinct().toArray();
        for (String text : texts) {
            String cell = separator() + text + separator();
            for (int length : lengths) {
                for (int start = 0; start + length <= cell.length(); start++) {
                    String part = cell.substring(start, start + length);
                    if (all.contains(part) && !part.equals(sought.wrap(text))) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    /** The wildcard can match a separator too, so a pattern that is longer than a cell is taken to match whatever follows. */
    private boolean doNotMatchEachOther(List<String> texts) {
        if (texts.size() > MAX_TOKENS_IN_PAIRS) {
            return false;
        }
        List<String> cells = texts.stream().map(text -> text + separator()).toList();
        for (int i = 0; i < texts.size(); i++) {
            String pattern = texts.get(i) + sought.after;
            for (int other = 0; other < cells.size(); other++) {
                String cell = cells.get(other);
                int same = 0;
                while (same < pattern.length()
                        && same < cell.length()
                        && (pattern.charAt(same) == '_' || pattern.charAt(same) == cell.charAt(same))) {
                    same++;
                }
                if (other != i && same == Math.min(pattern.length(), cell.length())) {
                    return false;
                }
            }
        }
        return true;
    }

    private static boolean hasAny(String text, String characters) {
        return characters.chars().anyMatch(character -> text.indexOf(character) >= 0);
    }
}
