package org.h2prob.internal.h2.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.h2.engine.SessionLocal;
import org.h2.result.Row;
import org.h2.table.Column;
import org.h2.table.Table;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.internal.h2.FactRow;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.internal.h2.tree.UncertainTable;
import org.h2prob.internal.h2.values.Literals;
import org.jspecify.annotations.Nullable;

/** The uncertain rows that one call has read, numbered from 0 up. All its queries share the numbers. */
public final class Facts {
    final SessionLocal session;
    final Budget budget;
    private final List<TableFacts> tables = new ArrayList<>(2);
    private double[] probabilities = {};
    private int size;

    // A fact's table and its number there, for each run of facts that were numbered one after another in one table.
    private int[] runStarts = {};
    private int[] runTables = {};
    private int[] runNumbers = {};
    private int runs;

    private @Nullable Distribution distribution;
    private long[] blockLeaders = {};

    public Facts(SessionLocal session, Budget budget) {
        this.session = session;
        this.budget = budget;
    }

    TableFacts of(UncertainTable uncertain) {
        for (TableFacts table : tables) {
            if (Tree.same(table.uncertain.table(), uncertain.table())) {
                return table;
            }
        }
        TableFacts table = new TableFacts(this, tables.size(), uncertain);
        tables.add(table);
        return table;
    }

    void makeRoom(long more) {
        probabilities = budget.grow(probabilities, size + more);
    }

    int add(int table, int number, double probability) {
        if (runs == 0 || runTables[runs - 1] != table) {
            runStarts = budget.grow(runStarts, runs + 1L);
            runTables = budget.grow(runTables, runs + 1L);
            runNumbers = budget.grow(runNumbers, runs + 1L);
            runStarts[runs] = size;
            runTables[runs] = table;
            runNumbers[runs++] = number;
        }
        if (size == probabilities.length) {
            makeRoom(8);
        }
        probabilities[size] = probability;
        return size++;
    }

    Distribution distribution() {
        if (distribution == null || distribution.factCount() != size) {
            Distribution independent = new Distribution(size, probabilities, null, new double[0]);
            if (tables.stream().allMatch(table -> table.uncertain.blockKey().isEmpty())) {
                distribution = independent;
            } else {
                BlockDistribution blocks = new BlockDistribution(independent, budget);
                distribution = blocks.of(tables);
                blockLeaders = blocks.leaders();
            }
        }
        return distribution;
    }

    /** Returns the lowest row id of each block of the latest distribution. */
    public long[] blockLeaders() {
        return blockLeaders;
    }

    /** Reads a fact's row again, from the call's snapshot. */
    public FactRow describe(int fact) {
        int found = Arrays.binarySearch(runStarts, 0, runs, Objects.checkIndex(fact, size));
        int run = found >= 0 ? found : -found - 2;
        TableFacts facts = tables.get(runTables[run]);
        long rowId = facts.rowId(runNumbers[run] + fact - runStarts[run]);
        Table table = facts.uncertain.table();
        Row row = table.getRow(session, rowId);
        StringBuilder text = new StringBuilder(facts.sqlName()).append('(');
        String separator = "";
        for (Column column : table.getColumns()) {
            if (column.getColumnId() != facts.uncertain.probability().getColumnId()) {
                Value value = row.getValue(column.getColumnId());
                text.append(separator);
                // Most columns hold integers, which need no string of their own.
                if (value.getValueType() == Value.INTEGER || value.getValueType() == Value.BIGINT) {
                    text.append(value.getLong());
                } else {
                    text.append(Literals.of(value));
                }
                separator = ", ";
            }
        }
        text.append(')');
        return new FactRow(table.getSchema().getName(), table.getName(), rowId, text.toString());
    }
}
