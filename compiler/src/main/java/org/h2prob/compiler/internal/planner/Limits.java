package org.h2prob.compiler.internal.planner;

import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * The most that one attempt may take.
 *
 * @param work for a method that can tell how far it has come
 * @param trialWork for a trial, which is an attempt at a method that cannot
 * @param deadline as {@link System#nanoTime} tells the time, or {@link Allowance#NO_DEADLINE}
 */
public record Limits(double work, double trialWork, long deadline) {
    public static final Limits STANDARD = new Limits(Tuning.MAX_WORK, Tuning.MAX_TRIAL_WORK, Allowance.NO_DEADLINE);

    /** For candidates that keep to limits of their own. */
    public static final Limits NONE = new Limits(Double.MAX_VALUE, Double.MAX_VALUE, Allowance.NO_DEADLINE);

    /** Returns limits of time alone, counted from now. */
    public static Limits ofSeconds(double seconds) {
        double nanoseconds = Math.min(seconds * 1e9, 0x1p60);
        double work = Math.max(Tuning.MIN_ALLOWANCE, Tuning.MAX_WORK_PER_NANOSECOND * nanoseconds);
        return new Limits(work, work, System.nanoTime() + (long) nanoseconds);
    }

    public Limits upTo(double most) {
        return new Limits(Math.min(work, most), Math.min(trialWork, most), deadline);
    }
}
