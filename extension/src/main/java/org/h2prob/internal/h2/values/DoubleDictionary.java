package org.h2prob.internal.h2.values;

import java.util.Arrays;
import org.h2.engine.SessionLocal;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2.value.ValueDouble;
import org.h2.value.ValueNull;
import org.h2prob.compiler.Budget;

/** Codes for doubles by their bits, with no object for each value. H2 has only one zero and one NaN. */
final class DoubleDictionary implements Dictionary {
    private final SessionLocal session;
    private final Budget budget;
    private final LongIndex index;

    DoubleDictionary(SessionLocal session, Budget budget) {
        this.session = session;
        this.budget = budget;
        index = new LongIndex(budget);
    }

    @Override
    public int code(Value given) {
        Value value = given.convertTo(TypeInfo.TYPE_DOUBLE, session);
        return value instanceof ValueNull ? 0 : index.number(Double.doubleToLongBits(value.getDouble())) + 1;
    }

    @Override
    public Value value(int code, int valueType) {
        return code == 0 ? ValueNull.INSTANCE : ValueDouble.get(number(code));
    }

    double number(int code) {
        return Double.longBitsToDouble(index.key(code - 1));
    }

    @Override
    public int size() {
        return index.size() + 1;
    }

    @Override
    public int compare(int a, int b) {
        return Double.compare(number(a), number(b));
    }

    @Override
    public int[] ranks() {
        int[] ranks = budget.ints(size());
        try (Budget scope = budget.scope()) {
            double[] sorted = scope.doubles(index.size());
            Arrays.setAll(sorted, i -> number(i + 1));
            Arrays.sort(sorted);
            for (int i = 0; i < sorted.length; i++) {
                budget.tick(i);
                ranks[index.find(Double.doubleToLongBits(sorted[i])) + 1] = i + 1;
            }
        }
        return ranks;
    }
}
