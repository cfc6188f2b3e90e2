package org.h2prob.internal.tools.report;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.h2prob.internal.h2.BoundQuery;
import org.h2prob.internal.tools.report.InstanceDrawing.Element;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.normal.ColumnClasses;
import org.h2prob.lineage.internal.normal.Normaliser;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Scan;

/** Finds the elements of facts: their values in the columns that the query joins, compares or returns. */
final class Instance {
    private final BoundQuery query;
    private final Map<Scan, int[]> classes;
    private final Map<Scan, Rows> rows = new HashMap<>();

    Instance(BoundQuery query) {
        this.query = query;
        this.classes =
                ColumnClasses.ofScans(Normaliser.normalise(query.prepared().view()));
    }

    /** Returns the elements of each of these facts, from all of its uses. */
    Map<Integer, Set<Element>> elementsOf(int[] facts) {
        Map<Integer, Set<Element>> elements = new HashMap<>();
        BitSet wanted = new BitSet();
        for (int fact : facts) {
            wanted.set(fact);
            elements.put(fact, new LinkedHashSet<>());
        }
        classes.forEach((scan, columns) -> {
            Rows read = rows.computeIfAbsent(scan, query.database()::read);
            int[] factOfRow = Objects.requireNonNull(read.facts());
            IntStream.range(0, read.size())
                    .filter(row -> wanted.get(factOfRow[row]))
                    .forEach(
                            row -> add(scan, columns, read, row, Objects.requireNonNull(elements.get(factOfRow[row]))));
        });
        return elements;
    }

    private void add(Scan scan, int[] columns, Rows read, int row, Set<Element> elements) {
        for (int column = 0; column < columns.length; column++) {
            if (columns[column] != Goal.NONE) {
                String value = query.text(scan.domains()[column], read.columns()[column][row]);
                elements.add(new Element(columns[column], value));
            }
        }
    }
}
