package org.h2prob.lineage.internal.route.lifted.arithmetic;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.IntVector;

/**
 * Computes the probability of an event from those of facts. Each gate stands for an event, and is one of three kinds: a
 * fact, a choice between two events by a third that is independent of both, or a sum of events with integer
 * coefficients.
 */
public final class ArithmeticCircuit {
    public static final int FALSE = 0;
    public static final int TRUE = 1;

    private static final int FACT = -1;
    private static final int SUM = -2;

    /** Three ints a gate: a condition and two branches; {@link #FACT} and a fact; {@link #SUM} and a range of terms. */
    private final IntVector gates;

    /** Two ints a term: a gate and its coefficient. */
    private final IntVector terms;

    public ArithmeticCircuit(Budget budget) {
        gates = new IntVector(budget);
        terms = new IntVector(budget);
        add(SUM, 0, 0);
        add(SUM, 0, 0);
    }

    public int size() {
        return gates.size() / 3;
    }

    /** Adds the gate of a fact that has none yet. */
    public int fact(int fact) {
        return add(FACT, fact, 0);
    }

    /** Returns the event "if condition then a else b". Both must be independent of the condition. */
    public int choice(int condition, int a, int b) {
        if (condition == TRUE || condition == FALSE || a == b) {
            return condition == FALSE ? b : a;
        }
        return a == TRUE && b == FALSE ? condition : add(condition, a, b);
    }

    /** Returns the event whose indicator is the sum of those of some events, each times its coefficient. */
    public int sum(int[] events, int[] coefficients) {
        int start = terms.size();
        long[] sorted = new long[events.length];
        Arrays.setAll(sorted, i -> (long) events[i] << Integer.SIZE | i);
        Arrays.sort(sorted);
        int coefficient = 0;
        for (int i = 0; i < sorted.length; i++) {
            int event = events[(int) sorted[i]];
            coefficient += coefficients[(int) sorted[i]];
            if (i + 1 == sorted.length || events[(int) sorted[i + 1]] != event) {
                if (event != FALSE && coefficient != 0) {
                    terms.add(event);
                    terms.add(coefficient);
                }
                coefficient = 0;
            }
        }
        if (terms.size() == start + 2 && terms.get(start + 1) == 1) {
            terms.pop();
            return terms.pop();
        }
        return terms.size() == start ? FALSE : add(SUM, start, terms.size());
    }

    /** Returns the gates of facts. */
    public IntStream leaves() {
        return IntStream.range(0, size()).filter(gate -> gates.get(3 * gate) == FACT);
    }

    public int factOf(int leaf) {
        return gates.get(3 * leaf + 1);
    }

    /** Returns about how many products one pass makes. */
    long products() {
        return 4L * size() + terms.size();
    }

    /** Returns the register of the probability that an event holds. */
    static int holds(int gate) {
        return 2 * gate;
    }

    static int fails(int gate) {
        return 2 * gate + 1;
    }

    /** Returns the register of the derivative by a gate. It lies above those of {@link #evaluate}. */
    int derivative(int gate) {
        return 2 * size() + gate;
    }

    /** Fills in {@link #holds} and {@link #fails} of each gate. */
    void evaluate(IntToDoubleFunction probabilityOfFact, Registers registers, Budget budget) {
        registers.setProbability(holds(FALSE), 0);
        registers.setProbability(holds(TRUE), 1);
        for (int gate = TRUE + 1; gate < size(); gate++) {
            budget.tick(gate);
            int condition = gates.get(3 * gate);
            int a = gates.get(3 * gate + 1);
            int b = gates.get(3 * gate + 2);
            if (condition == FACT) {
                registers.setProbability(holds(gate), probabilityOfFact.applyAsDouble(a));
            } else if (condition == SUM) {
                evaluateSum(gate, a, b, registers);
            } else {
                registers.addProduct(holds(gate), 1, holds(condition), holds(a));
                registers.addProduct(holds(gate), 1, fails(condition), holds(b));
                registers.addProduct(fails(gate), 1, holds(condition), fails(a));
                registers.addProduct(fails(gate), 1, fails(condition), fails(b));
            }
            registers.reconcile(holds(gate));
        }
    }

    /** Uses 1 − Σ cᵢ·Pᵢ = (1 − Σ cᵢ) + Σ cᵢ·(1 − Pᵢ), which keeps its digits where the event is nearly sure. */
    private void evaluateSum(int gate, int from, int to, Registers registers) {
        int one = holds(TRUE);
        int rest = 1;
        for (int term = from; term < to; term += 2) {
            int coefficient = terms.get(term + 1);
            registers.addProduct(holds(gate), coefficient, holds(terms.get(term)), one);
            registers.addProduct(fails(gate), coefficient, fails(terms.get(term)), one);
            rest -= coefficient;
        }
        if (rest != 0) {
            registers.addProduct(fails(gate), rest, one, one);
        }
    }

    /** After {@link #evaluate}, fills in the {@link #derivative} of the output by each gate. It uses one register more. */
    void differentiate(int output, Registers registers, Budget budget) {
        int one = holds(TRUE);
        int difference = derivative(size());
        registers.addProduct(derivative(output), 1, one, one);
        for (int gate = output; gate > TRUE; gate--) {
            budget.tick(gate);
            int condition = gates.get(3 * gate);
            int a = gates.get(3 * gate + 1);
            int b = gates.get(3 * gate + 2);
            if (condition == SUM) {
                for (int term = a; term < b; term += 2) {
                    registers.addProduct(derivative(terms.get(term)), terms.get(term + 1), derivative(gate), one);
                }
            } else if (condition != FACT) {
                // This is P(a) − P(b), in a form that keeps its digits near 1 as well as near 0.
                registers.clear(difference);
                registers.addProduct(difference, 1, holds(a), fails(b));
                registers.addProduct(difference, -1, fails(a), holds(b));
                registers.addProduct(derivative(condition), 1, derivative(gate), difference);
                passOn(gate, holds(condition), a, registers);
                passOn(gate, fails(condition), b, registers);
            }
        }
    }

    private void passOn(int gate, int weight, int branch, Registers registers) {
        if (branch > TRUE) {
            registers.addProduct(derivative(branch), 1, derivative(gate), weight);
        }
    }

    private int add(int first, int second, int third) {
        gates.add(first);
        gates.add(second);
        gates.add(third);
        return size() - 1;
    }
}
