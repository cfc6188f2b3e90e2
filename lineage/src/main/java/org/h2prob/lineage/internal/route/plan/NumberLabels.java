package org.h2prob.lineage.internal.route.plan;

import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.RowLabels;

/** Labels that stand for numbers, which joins multiply and projections add. A fact stands for its probability. */
final class NumberLabels implements RowLabels {
    private final double[] probabilities;
    private final Budget budget;
    private double[] numbers = {0, 1};
    private int size = 2;

    NumberLabels(double[] probabilities, Budget budget) {
        this.probabilities = probabilities;
        this.budget = budget;
    }

    double number(int label) {
        return Gates.isFact(label) ? probabilities[Gates.fact(label)] : numbers[label];
    }

    int label(double number) {
        if (number == 0 || number == 1) {
            return (int) number;
        }
        numbers = budget.grow(numbers, size + 1L);
        numbers[size] = number;
        return size++;
    }

    @Override
    public int and(int a, int b) {
        return label(number(a) * number(b));
    }

    @Override
    public int or(int a, int b) {
        return label(number(a) + number(b));
    }

    @Override
    public int and(int[] labels, int from, int to) {
        double product = 1;
        for (int i = from; i < to; i++) {
            product *= number(labels[i]);
        }
        return label(product);
    }

    @Override
    public int or(int[] labels, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += number(labels[i]);
        }
        return label(sum);
    }

    @Override
    public boolean isIdempotent() {
        return false;
    }
}
