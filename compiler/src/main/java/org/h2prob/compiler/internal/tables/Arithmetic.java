package org.h2prob.compiler.internal.tables;

/**
 * The semiring in which tables are computed, with the loops over their entries.
 *
 * <p>All three live in doubles, so that one set of loops serves them: the JIT moves the test of which it is out of each
 * loop. A loop over chunks uses one index for all its arrays, which is what the JIT needs to vectorise it.
 */
final class Arithmetic {
    /** Probabilities. */
    static final Arithmetic SUMS = new Arithmetic(false, 0);

    /** The weight of the best assignment. */
    static final Arithmetic MAXIMA = new Arithmetic(true, 0);

    private final boolean maximises;
    private final boolean reduces;
    private final double prime;

    private Arithmetic(boolean maximises, int prime) {
        this.maximises = maximises;
        this.reduces = prime != 0;
        this.prime = prime;
    }

    /** Returns the integers modulo a prime below 2^26, whose products a double holds exactly. */
    static Arithmetic residues(int prime) {
        return new Arithmetic(false, prime);
    }

    /** Returns {@code sum + a * b}. */
    double addProduct(double sum, double a, double b) {
        if (maximises) {
            return Math.max(sum, a * b);
        }
        double total = sum + a * b;
        return reduces ? total - prime * Math.floor(total / prime) : total;
    }

    double plus(double a, double b) {
        return addProduct(a, b, 1);
    }

    double times(double a, double b) {
        return reduces ? addProduct(0, a, b) : a * b;
    }

    void set(double[] out, double a, double[] x) {
        for (int i = 0; i < out.length; i++) {
            out[i] = times(a, x[i]);
        }
    }

    void set(double[] out, double a, double[] x, double b, double[] y) {
        for (int i = 0; i < out.length; i++) {
            out[i] = addProduct(times(a, x[i]), b, y[i]);
        }
    }

    void add(double[] out, double a, double[] x, double b, double[] y) {
        for (int i = 0; i < out.length; i++) {
            out[i] = addProduct(addProduct(out[i], a, x[i]), b, y[i]);
        }
    }

    void addToAll(double[] out, double a) {
        for (int i = 0; i < out.length; i++) {
            out[i] = plus(out[i], a);
        }
    }

    /** The JIT may not reorder a sum, so four run side by side. */
    double sum(double[] x, int length) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i + 3 < length; i += 4) {
            a = plus(a, x[i]);
            b = plus(b, x[i + 1]);
            c = plus(c, x[i + 2]);
            d = plus(d, x[i + 3]);
        }
        for (; i < length; i++) {
            a = plus(a, x[i]);
        }
        return plus(plus(a, b), plus(c, d));
    }

    /** Takes two chunks, whose length is a multiple of four. */
    double dot(double[] x, double[] y) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int i = 0; i < x.length - 3; i += 4) {
            a = addProduct(a, x[i], y[i]);
            b = addProduct(b, x[i + 1], y[i + 1]);
            c = addProduct(c, x[i + 2], y[i + 2]);
            d = addProduct(d, x[i + 3], y[i + 3]);
        }
        return plus(plus(a, b), plus(c, d));
    }
}
