package org.h2prob.compiler.internal.base;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The stage and the warnings of the work that one thread starts, for another thread to show.
 *
 * <p>It travels in a thread-local because the database stands between the command line, which watches, and the
 * functions, which report. Reports that nobody watches cost a test of one field.
 */
public final class Progress implements AutoCloseable {
    private static final Progress UNWATCHED = new Progress();
    private static final ThreadLocal<Progress> CURRENT = new ThreadLocal<>();

    private final Set<String> warnings = ConcurrentHashMap.newKeySet();
    private volatile String stage = "working";
    private volatile int percent = -1;

    private Progress() {}

    /** Collects the reports of the work that this thread starts, until this thread closes the result. */
    public static Progress watch() {
        Progress progress = new Progress();
        CURRENT.set(progress);
        return progress;
    }

    /** Returns where this thread's work reports. */
    public static Progress current() {
        return Objects.requireNonNullElse(CURRENT.get(), UNWATCHED);
    }

    /** Begins a stage, whose length is not yet known. */
    public void stage(String name) {
        if (isWatched()) {
            stage = name;
            percent = -1;
        }
    }

    /** Says how much of the stage is done. */
    public void advance(long done, long total) {
        if (isWatched() && total > 0) {
            percent = (int) Math.min(100, 100.0 * done / total);
        }
    }

    /** Notes something that is no error, but probably not what the user meant. Repeats count once. */
    public void warn(String warning) {
        if (isWatched()) {
            warnings.add(warning);
        }
    }

    /** Returns the warnings so far, sorted. */
    public List<String> warnings() {
        return warnings.stream().sorted().toList();
    }

    /** Returns the stage and, if it is known, how much of it is done: {@code compiling 40%}. */
    public String describe() {
        int done = percent;
        return done < 0 ? stage : stage + " " + done + "%";
    }

    /** Returns whether anybody will see the reports. */
    public boolean isWatched() {
        return this != UNWATCHED;
    }

    @Override
    public void close() {
        CURRENT.remove();
    }
}
