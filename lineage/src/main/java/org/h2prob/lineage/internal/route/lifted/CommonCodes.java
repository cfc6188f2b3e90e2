package org.h2prob.lineage.internal.route.lifted;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.relation.Table;

/**
 * Gives the values of a query and of its evidence the same codes, so that a column of a table that both read is seen to be
 * one. Within a domain, different codes stay different. That is all that a right result depends on.
 */
final class CommonCodes {
    private static final int BYTES_PER_VALUE = 96;

    private final Budget budget;
    private final Map<Object, Integer> codeOfValue = new HashMap<>();
    private final Map<List<Object>, Recoding> domains = new HashMap<>();
    private int count;

    private record Recoding(Int2IntOpenHashMap codes, IntOpenHashSet taken) {}

    CommonCodes(Budget budget) {
        this.budget = budget;
    }

    /** Returns the same rows in the common codes, given the domain of each column. */
    Table recode(Table table, int[] columnDomains, Database database, Allowance allowance) {
        allowance.spend(Tuning.LIFTED_WORK_PER_CELL * table.size() * table.arity());
        int[][] columns = new int[table.arity()][];
        for (int column = 0; column < columns.length; column++) {
            int domain = columnDomains[column];
            Recoding recoding = domains.computeIfAbsent(
                    List.of(database, domain), key -> new Recoding(new Int2IntOpenHashMap(), new IntOpenHashSet()));
            IntUnaryOperator common = code -> newCode(database.identity(domain, code), recoding.taken);
            int[] own = table.columns()[column];
            columns[column] = allowance.budget().ints(table.size());
            Arrays.setAll(columns[column], row -> recoding.codes.computeIfAbsent(own[row], common));
        }
        return new Table(table.size(), table.variables(), columns, table.labels(), table.distinct());
    }

    private int newCode(Object value, IntOpenHashSet taken) {
        budget.reserve(BYTES_PER_VALUE);
        budget.tick(taken.size());
        int code = codeOfValue.computeIfAbsent(value, key -> count++);
        return taken.add(code) ? code : count++;
    }
}
