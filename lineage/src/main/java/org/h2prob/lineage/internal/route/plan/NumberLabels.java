package org.h2prob.lineage.internal.route.plan;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.RowLabels;

/**
 * Labels that stand for numbers, which joins multiply and projections add. A fact stands for its probability. Only a
 * row that does not exist gets the false label, so a match whose product underflows to 0 is still a match.
 */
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
        if (number == 1) {
            return Circuit.TRUE;
        }
        numbers = budget.grow(numbers, size + 1L);
        numbers[size] = number;
        return size++;
    }

    @Override
    public int and(int a, int b) {
        return a == Circuit.FALSE || b == Circuit.FALSE ? Circuit.FALSE : label(number(a) * number(b));
    }

    @Override
    public int or(int a, int b) {
        return a == Circuit.FALSE ? b : label(number(a) + number(b));
    }

    @Override
    public int and(int[] labels, int from, int to) {
        double product = 1;
        for (int i = from; i < to; i++) {
            if (labels[i] == Circuit.FALSE) {
                return Circuit.FALSE;
            }
            product *= number(labels[i]);
        }
        return label(product);
    }

    @Override
    public int or(int[] labels, int from, int to) {
        double sum = 0;
        boolean exists = false;
        for (int i = from; i < to; i++) {
            sum += number(labels[i]);
            exists |= labels[i] != Circuit.FALSE;
        }
        return exists ? label(sum) : Circuit.FALSE;
    }

    @Override
    public boolean isIdempotent() {
        return false;
    }
}
