package org.h2prob.internal.h2.tree;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.h2.constraint.Constraint;
import org.h2.expression.Expression;
import org.h2.index.Index;
import org.h2.table.Table;

/** The few members of H2 whose names or signatures differ between the releases that we support. */
public final class Portable {
    private static final Method INDEXES = method("getIndexes");
    private static final Method CONSTRAINTS = method("getConstraints");

    private Portable() {}

    public static List<Index> indexes(Table table) {
        return elements(INDEXES, table, Index.class);
    }

    static List<Constraint> constraints(Table table) {
        return elements(CONSTRAINTS, table, Constraint.class);
    }

    /** Returns whether an expression is {@code x IN (a, b)} with a value that is not constant. */
    public static boolean isInList(Expression expression) {
        String name = expression.getClass().getName();
        return name.endsWith(".ConditionInList") || name.endsWith(".ConditionIn");
    }

    private static <T> List<T> elements(Method getter, Table table, Class<T> type) {
        List<T> list = new ArrayList<>();
        try {
            if (getter.invoke(table) instanceof Iterable<?> elements) {
                elements.forEach(element -> list.add(type.cast(element)));
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(getter.getName(), e);
        }
        return list;
    }

    private static Method method(String name) {
        try {
            return Table.class.getMethod(name);
        } catch (NoSuchMethodException e) {
            throw new LinkageError(name, e);
        }
    }
}
