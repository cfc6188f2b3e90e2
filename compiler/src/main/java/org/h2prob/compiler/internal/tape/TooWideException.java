package org.h2prob.compiler.internal.tape;

import java.util.Locale;
import org.h2prob.compiler.LimitExceededException;

/** A circuit was refused for its width, so that a method that does not depend on width may still succeed. */
public final class TooWideException extends LimitExceededException {
    private static final long serialVersionUID = 1L;

    private final int width;
    private final double cost;

    private TooWideException(String message, int width, double cost) {
        super(message);
        this.width = width;
        this.cost = cost;
    }

    /** For a circuit whose decomposition is known. */
    public static TooWideException of(int width, double cost) {
        String message = String.format(
                Locale.ROOT,
                "The best decomposition found has width %d, which is expected to take up to %.1e steps and %.1e bytes",
                width,
                cost,
                Math.scalb((double) Double.BYTES, width));
        return new TooWideException(message, width, cost);
    }

    /** For a circuit whose decomposition was given up. */
    public static TooWideException atLeast(int width) {
        double cost = Math.scalb(1.0, Math.min(width, Double.MAX_EXPONENT));
        String message = String.format(
                Locale.ROOT,
                "The best decomposition found has width %d or more, which is expected to take over %.1e steps",
                width,
                cost);
        return new TooWideException(message, width, cost);
    }

    public int width() {
        return width;
    }

    public double cost() {
        return cost;
    }
}
