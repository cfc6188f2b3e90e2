package org.h2prob.compiler.internal.circuit;

import java.util.Arrays;
import org.h2prob.compiler.internal.base.Extended;

/**
 * Gives a world its probability in a time proportional to its own size: that of the empty world, times a factor for
 * each row that is present. A block that is never empty has 1 for its share of the empty world.
 */
public final class WorldWeigher {
    private final RowWeights rowWeights;
    private final Extended empty;

    public WorldWeigher(RowWeights rowWeights) {
        this.rowWeights = rowWeights;
        Product product = new Product(Extended.ONE);
        double[] present = rowWeights.weights().present();
        for (int variable = 0; variable < present.length; variable++) {
            boolean isRow = variable < rowWeights.priors().length;
            product.multiply(orOne(isRow ? rowWeights.weights().absent()[variable] : present[variable]));
        }
        this.empty = product.value();
    }

    /** Returns the world of a model that weighs more than 0. */
    public RowSet world(int[] model) {
        int size = model.length;
        while (size > 0 && model[size - 1] >= rowWeights.priors().length) {
            size--;
        }
        int[] rows = size == model.length ? model : Arrays.copyOf(model, size);
        Product gained = new Product(empty);
        Product lost = new Product(Extended.ONE);
        for (int row : rows) {
            gained.multiply(rowWeights.weights().present()[row]);
            lost.multiply(orOne(rowWeights.weights().of(rowWeights.emptyBlock(row))));
        }
        Extended probability = gained.value().dividedBy(lost.value());
        if (probability.doubleValue() <= 0.75) {
            return new RowSet(rows, probability.doubleValue(), probability.log());
        }
        double log = logNearOne(rows);
        return new RowSet(rows, size == 0 || log == 0 ? Math.exp(log) : Math.min(1, probability.doubleValue()), log);
    }

    /** Sums over all rows what each block leaves to other outcomes. At most one world is likely enough to need it. */
    private double logNearOne(int[] rows) {
        double[] present = rowWeights.weights().present();
        double[] others = new double[present.length];
        for (int row = 0, next = 0; row < rowWeights.priors().length; row++) {
            int block = rowWeights.nones()[row] == RowWeights.ALONE
                    ? row
                    : rowWeights.nones()[row];
            if (next < rows.length && rows[next] == row) {
                next++;
                others[block] += rowWeights.weights().of(rowWeights.emptyBlock(row));
            } else {
                others[block] += present[row];
            }
        }
        return Arrays.stream(others).map(other -> Math.log1p(-other)).sum() + 0.0;
    }

    private static double orOne(double weight) {
        return weight == 0 ? 1 : weight;
    }

    /** A running product of numbers up to 1, in a plain double for as long as that holds it. */
    private static final class Product {
        private Extended settled;
        private double recent = 1;

        Product(Extended start) {
            settled = start;
        }

        void multiply(double factor) {
            if (recent * factor > Double.MIN_NORMAL) {
                recent *= factor;
            } else {
                settled = value().times(Extended.of(factor));
                recent = 1;
            }
        }

        Extended value() {
            return settled.times(Extended.of(recent));
        }
    }
}
