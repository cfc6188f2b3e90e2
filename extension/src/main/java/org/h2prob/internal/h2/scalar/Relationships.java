package org.h2prob.internal.h2.scalar;

import java.util.List;
import org.h2.expression.Expression;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.rules.internal.block.Relationship;
import org.jspecify.annotations.Nullable;

/** H2's numbers for the ways to compare two values. */
public final class Relationships {
    private static final List<Relationship> BY_NUMBER = List.of(
            Relationship.EQUAL,
            Relationship.NOT_EQUAL,
            Relationship.LESS,
            Relationship.GREATER,
            Relationship.LESS_OR_EQUAL,
            Relationship.GREATER_OR_EQUAL,
            Relationship.SAME,
            Relationship.DISTINCT);

    private Relationships() {}

    /** Returns how a comparison, or an ANY or ALL, relates its sides. That is null for the overlap of geometries. */
    public static @Nullable Relationship of(Expression comparison) {
        int number = Fields.get(comparison, "compareType", Integer.class);
        return number < BY_NUMBER.size() ? BY_NUMBER.get(number) : null;
    }

    static int number(Relationship relationship) {
        return BY_NUMBER.indexOf(relationship);
    }
}
