package org.h2prob.internal.h2.tree;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import org.h2.constraint.Constraint;
import org.h2.expression.Expression;
import org.h2.index.Index;
import org.h2.table.Table;

/** The few members of H2 whose names or signatures differ between the releases that we support. */
public final class Portable {
    private static final MethodHandle INDEXES = method("getIndexes");
    private static final MethodHandle CONSTRAINTS = method("getConstraints");

    private Portable() {}

    public static Iterable<Index> indexes(Table table) {
        return elements(INDEXES, table);
    }

    static Iterable<Constraint> constraints(Table table) {
        return elements(CONSTRAINTS, table);
    }

    /** Returns whether an expression is {@code x IN (a, b)} with a value that is not constant. */
    public static boolean isInList(Expression expression) {
        String name = expression.getClass().getName();
        return name.endsWith(".ConditionInList") || name.endsWith(".ConditionIn");
    }

    @SuppressWarnings("unchecked")
    private static <T> Iterable<T> elements(MethodHandle getter, Table table) {
        try {
            Iterable<T> elements = (Iterable<T>) getter.invokeExact(table);
            return elements == null ? List.of() : elements;
        } catch (Throwable e) {
            throw new LinkageError(getter.toString(), e);
        }
    }

    private static MethodHandle method(String name) {
        try {
            return MethodHandles.lookup()
                    .unreflect(Table.class.getMethod(name))
                    .asType(MethodType.methodType(Iterable.class, Table.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("org.h2.table.Table." + name, e);
        }
    }
}
