package org.h2prob.lineage.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.data.Numbers;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.query.Scan;

/** Tables of small ints in one domain, where each code is its own value and 0 is NULL. */
public final class MemoryDatabase implements Database {
    /** The function that gives 1 + (sum of the arguments mod 3). */
    public static final int SUM = -1;

    /** The test that the sum of the arguments is odd. Any function from 0 up is the constant with that code. */
    public static final int ODD = -2;

    private final List<Rows> scans = new ArrayList<>();
    private final DoubleArrayList probabilities = new DoubleArrayList();
    private final IntArrayList blocks = new IntArrayList();
    private final DoubleArrayList rests = new DoubleArrayList();
    private int domainSize = 8;
    private boolean descending;
    private long pretendedRows;
    private long rowsRead;

    /** Adds a table with a new independent fact for each row. */
    public Scan uncertain(String name, int arity, List<int[]> rows, IntToDoubleFunction probabilityOfRow) {
        int[] facts = IntStream.range(0, rows.size())
                .map(row -> probabilities.size() + row)
                .toArray();
        for (int row = 0; row < rows.size(); row++) {
            probabilities.add(probabilityOfRow.applyAsDouble(row));
            blocks.add(Distribution.NO_BLOCK);
        }
        return add(name, arity, rows, facts);
    }

    public Scan certain(String name, int arity, List<int[]> rows) {
        return add(name, arity, rows, null);
    }

    /** Makes facts exclude each other, where none of them is present with the given probability. */
    public void block(double rest, int... facts) {
        for (int fact : facts) {
            blocks.set(fact, rests.size());
        }
        rests.add(rest);
    }

    /** Orders the values against their codes, which shows up any code that compares codes and not ranks. */
    public void orderDescending() {
        descending = true;
    }

    /** Makes every scan look this much larger, so that indexes seem worth using. */
    public void pretendRows(long rows) {
        pretendedRows = rows;
    }

    public long rowsRead() {
        return rowsRead;
    }

    public int rank(int code) {
        return descending && code != 0 ? domainSize - code : code;
    }

    private Scan add(String name, int arity, List<int[]> rows, int[] facts) {
        int[][] columns = new int[arity][];
        Arrays.setAll(
                columns, column -> rows.stream().mapToInt(row -> row[column]).toArray());
        domainSize = Math.max(
                domainSize, 1 + rows.stream().flatMapToInt(Arrays::stream).max().orElse(0));
        int id = scans.size();
        scans.add(new Rows(rows.size(), columns, facts));
        return new Scan(
                id,
                name,
                facts == null ? Scan.CERTAIN : id,
                new int[arity],
                IntStream.range(0, arity).toArray());
    }

    @Override
    public Rows read(Scan scan) {
        rowsRead += scans.get(scan.id()).size();
        return scans.get(scan.id());
    }

    @Override
    public long cost(Scan scan) {
        return scans.get(scan.id()).size() + pretendedRows;
    }

    @Override
    public boolean isIndexed(Scan scan, int column) {
        return true;
    }

    @Override
    public Rows lookUp(Scan scan, int column, int[] codes) {
        Rows all = scans.get(scan.id());
        IntOpenHashSet wanted = new IntOpenHashSet(codes);
        assertThat(wanted.size()).isEqualTo(codes.length);
        int[] rows = IntStream.range(0, all.size())
                .filter(row -> wanted.contains(all.columns()[column][row]))
                .toArray();
        rowsRead += rows.length;
        int[][] columns =
                Arrays.stream(all.columns()).map(values -> pick(values, rows)).toArray(int[][]::new);
        return new Rows(rows.length, columns, all.facts() == null ? null : pick(all.facts(), rows));
    }

    private static int[] pick(int[] values, int[] rows) {
        return Arrays.stream(rows).map(row -> values[row]).toArray();
    }

    @Override
    public int apply(int function, int[] arguments) {
        return switch (function) {
            case SUM -> 1 + Arrays.stream(arguments).sum() % 3;
            case ODD -> Arrays.stream(arguments).sum() % 2;
            default -> function;
        };
    }

    @Override
    public int domainSize(int domain) {
        return domainSize;
    }

    @Override
    public int[] ranks(int domain) {
        return IntStream.range(0, domainSize).map(this::rank).toArray();
    }

    @Override
    public int compare(int domain, int a, int b) {
        return Integer.compare(rank(a), rank(b));
    }

    @Override
    public Numbers numbers() {
        return new Numbers() {
            @Override
            public BigDecimal exact(int domain, int code) {
                return BigDecimal.valueOf(code);
            }

            @Override
            public int code(int domain, BigDecimal number) {
                return number.intValueExact();
            }
        };
    }

    @Override
    public Distribution distribution() {
        return new Distribution(
                probabilities.size(),
                probabilities.elements(),
                rests.isEmpty() ? null : blocks.elements(),
                rests.toDoubleArray());
    }
}
