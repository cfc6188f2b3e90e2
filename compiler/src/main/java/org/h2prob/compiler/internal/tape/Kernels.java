package org.h2prob.compiler.internal.tape;

/**
 * The loops over chunks of a dense table. Each uses one index for all its arrays, which is what the JIT needs to
 * vectorise it.
 */
public final class Kernels {
    private Kernels() {}

    public static void set(double[] out, double a, double[] x) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a * x[i];
        }
    }

    public static void set(double[] out, double a, double[] x, double b, double[] y) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a * x[i] + b * y[i];
        }
    }

    public static void add(double[] out, double a, double[] x, double b, double[] y) {
        for (int i = 0; i < out.length; i++) {
            out[i] += a * x[i] + b * y[i];
        }
    }

    /** The JIT may not reorder a sum, so four run side by side. */
    public static double sum(double[] x, int length) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i + 3 < length; i += 4) {
            a += x[i];
            b += x[i + 1];
            c += x[i + 2];
            d += x[i + 3];
        }
        for (; i < length; i++) {
            a += x[i];
        }
        return (a + b) + (c + d);
    }

    /** Exchanges an index bit with the bit that tells two chunks apart. */
    public static void swap(double[] zero, double[] one, int bit) {
        int block = 1 << bit;
        for (int i = 0; i < zero.length / 2; i++) {
            int at = i + (i & -block);
            double moved = one[at];
            one[at] = zero[at + block];
            zero[at + block] = moved;
        }
    }
}
