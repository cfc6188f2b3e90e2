package org.h2prob.internal.h2.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.h2.value.Value;
import org.h2.value.ValueArray;
import org.h2.value.ValueUuid;
import org.h2prob.internal.h2.scalar.PathSyntax;
import org.h2prob.internal.h2.values.Dictionary;
import org.h2prob.lineage.internal.data.PathGuard;
import org.jspecify.annotations.Nullable;

/** A path that is an array of integers, texts or UUIDs, which H2 compares as Java does. */
record ArrayPathGuard(boolean isAppended, Dictionary paths, Dictionary nodes) implements PathGuard {
    /** Returns null unless the function adds the token at one end, and the test looks for just that among the elements. */
    static @Nullable ArrayPathGuard of(
            PathSyntax.Words extension, PathSyntax.Words test, Dictionary paths, Dictionary nodes) {
        boolean isAppended = extension.first().equals(PathSyntax.PATH + PathSyntax.TOKEN);
        boolean fits = (isAppended || extension.first().equals(PathSyntax.TOKEN + PathSyntax.PATH))
                && Math.min(extension.pathRoom(), extension.tokenRoom()) == Long.MAX_VALUE
                && test.equals(new PathSyntax.Words(
                        PathSyntax.Use.ELEMENT, PathSyntax.TOKEN, PathSyntax.PATH, Long.MAX_VALUE, Long.MAX_VALUE));
        return fits ? new ArrayPathGuard(isAppended, paths, nodes) : null;
    }

    /** Returns a value as a token, or null if its type is not one whose equality is plain. */
    static @Nullable Object tokenOf(Value value) {
        return switch (value.getValueType()) {
            case Value.TINYINT, Value.SMALLINT, Value.INTEGER, Value.BIGINT -> value.getLong();
            case Value.VARCHAR -> value.getString();
            case Value.UUID -> ((ValueUuid) value).getUuid();
            default -> null;
        };
    }

    @Override
    public @Nullable Object token(int code) {
        return tokenOf(nodes.value(code, Value.BIGINT));
    }

    @Override
    public @Nullable List<Object> tokens(int path) {
        if (!(paths.value(path, Value.BIGINT) instanceof ValueArray array)) {
            return null;
        }
        List<Object> tokens = new ArrayList<>();
        for (Value element : array.getList()) {
            Object token = tokenOf(element);
            if (token == null) {
                return null;
            }
            tokens.add(isAppended ? tokens.size() : 0, token);
        }
        return tokens;
    }

    /** H2 would convert a text to compare it with a number. */
    @Override
    public boolean tellsApart(Set<Object> tokens) {
        return tokens.stream().map(Object::getClass).distinct().count() <= 1;
    }
}
