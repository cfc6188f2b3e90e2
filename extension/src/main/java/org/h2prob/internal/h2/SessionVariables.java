package org.h2prob.internal.h2;

import java.util.concurrent.ThreadLocalRandom;
import org.h2.engine.SessionLocal;
import org.h2.message.DbException;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2.value.ValueNull;
import org.h2prob.internal.Problem;
import org.h2prob.lineage.internal.Settings;
import org.h2prob.lineage.internal.method.Method;
import org.jspecify.annotations.Nullable;

/** The values of our session variables. One that is NULL has its default. */
record SessionVariables(
        long maxMemory,
        int threads,
        Method method,
        long maxDerived,
        long maxSamples,
        @Nullable Long seed,
        boolean strict) {
    static SessionVariables of(SessionLocal session) {
        int cores = Runtime.getRuntime().availableProcessors();
        return new SessionVariables(
                positive(session, "PROB_MAX_MEMORY", Long.MAX_VALUE),
                (int) Math.min(positive(session, "PROB_THREADS", cores), 4L * cores),
                method(session),
                positive(session, "PROB_MAX_DERIVED", Settings.DEFAULT.maxDerived()),
                positive(session, "PROB_MAX_SAMPLES", Settings.DEFAULT.maxSamples()),
                integer(session, "PROB_SEED"),
                truth(session, "PROB_STRICT"));
    }

    Settings settings() {
        return new Settings(
                method,
                maxDerived,
                maxSamples,
                seed != null ? seed : ThreadLocalRandom.current().nextLong());
    }

    private static Method method(SessionLocal session) {
        Value name = get(session, "PROB_METHOD");
        try {
            return name instanceof ValueNull ? Settings.DEFAULT.method() : Method.named(name.getString());
        } catch (IllegalArgumentException e) {
            throw Problem.BAD_SETTING.error("@PROB_METHOD: " + e.getMessage() + ". Set it to one of them, or to NULL");
        }
    }

    private static boolean truth(SessionLocal session, String name) {
        Value value = get(session, name);
        try {
            return value.isTrue();
        } catch (DbException e) {
            throw Problem.BAD_SETTING.error('@' + name + " is " + value.getTraceSQL() + ". Set it to TRUE or FALSE");
        }
    }

    private static long positive(SessionLocal session, String name, long byDefault) {
        Long value = integer(session, name);
        if (value != null && value < 1) {
            throw Problem.BAD_SETTING.error('@' + name + " is " + value + ". Set it to at least 1, or to NULL");
        }
        return value == null ? byDefault : value;
    }

    private static @Nullable Long integer(SessionLocal session, String name) {
        Value value = get(session, name);
        if (value instanceof ValueNull) {
            return null;
        }
        try {
            if (session.areEqual(value, ValueBigint.get(value.getLong()))) {
                return value.getLong();
            }
        } catch (DbException e) {
            throw notAnInteger(name, value);
        }
        throw notAnInteger(name, value);
    }

    private static RuntimeException notAnInteger(String name, Value value) {
        return Problem.BAD_SETTING.error(
                '@' + name + " is " + value.getTraceSQL() + ". Set it to an integer, or to NULL");
    }

    private static Value get(SessionLocal session, String name) {
        return session.getVariable(session.getDatabase().sysIdentifier(name));
    }
}
