package org.h2prob.internal.h2.tree;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reaches the fields of H2's objects that have no accessor. */
public final class Fields {
    private static final ClassValue<Map<String, Field>> BY_NAME = new ClassValue<>() {
        @Override
        protected Map<String, Field> computeValue(Class<?> type) {
            Map<String, Field> fields = new LinkedHashMap<>();
            for (Class<?> owner = type; owner != null && owner != Enum.class; owner = owner.getSuperclass()) {
                for (Field field : owner.getDeclaredFields()) {
                    if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
                        fields.putIfAbsent(field.getName(), field);
                    }
                }
            }
            return fields;
        }
    };

    private Fields() {}

    static Set<String> names(Object owner) {
        return BY_NAME.get(owner.getClass()).keySet();
    }

    /** Returns the value of a field that is never null. */
    public static <T> T get(Object owner, String name, Class<T> type) {
        return type.cast(Objects.requireNonNull(find(owner, name), name));
    }

    public static boolean isSet(Object owner, String name) {
        return get(owner, name, Boolean.class);
    }

    /** Returns the elements of a field that is a list. */
    public static <T> List<T> list(Object owner, String name, Class<T> type) {
        List<?> elements = get(owner, name, List.class);
        return elements.stream().map(type::cast).toList();
    }

    public static @Nullable Object find(Object owner, String name) {
        try {
            return field(owner, name).get(owner);
        } catch (IllegalAccessException e) {
            throw new LinkageError(name, e);
        }
    }

    public static void set(Object owner, String name, @Nullable Object value) {
        try {
            field(owner, name).set(owner, value);
        } catch (IllegalAccessException e) {
            throw new LinkageError(name, e);
        }
    }

    private static Field field(Object owner, String name) {
        Field field = BY_NAME.get(owner.getClass()).get(name);
        if (field == null) {
            throw new NoSuchFieldError(owner.getClass().getName() + '.' + name);
        }
        return field;
    }
}
