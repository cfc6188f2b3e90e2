package org.h2prob.lineage.internal.route.instance;

import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/**
 * The instance as a hypergraph. An <em>event</em> is a fact with all its uses in the query, or any other single row;
 * its vertices are those of all its uses.
 */
final class Events {

    final EventKinds kinds = new EventKinds();

    final int[] kindOf;

    /** The {@linkplain Gates label} of each event, which says in which worlds it happens. */
    final int[] labels;

    int size;

    /** For each index, that vertex of each event plus one, or 0. */
    private final List<int[]> vertices = new ArrayList<>();

    private final Budget budget;
    private int vertexCount;
    private boolean onlyFacts = true;

    private Events(long capacity, Budget budget) {
        this.budget = budget;
        kindOf = budget.ints(capacity);
        labels = budget.ints(capacity);
    }

    /** Returns the events, or null if some fact is used in too many ways. */
    static @Nullable Events of(Pattern pattern, Budget budget) {
        int factBound = 0;
        long others = 0;
        int[] bounds = new int[pattern.classCount()];
        Collection<IntList> groups = pattern.groups();
        for (IntList group : groups) {
            Pattern.Atom atom = pattern.atoms.get(group.getInt(0));
            Table table = atom.table();
            for (int row = 0; row < table.size(); row++) {
                factBound = Math.max(factBound, -table.labels()[row]);
                others += Gates.isFact(table.labels()[row]) ? 0 : 1;
            }
            for (int column = 0; column < table.arity(); column++) {
                int bound = Buckets.boundOf(table.columns()[column], table.size());
                bounds[atom.classes()[column]] = Math.max(bounds[atom.classes()[column]], bound);
            }
        }
        long rows = pattern.rowCount();
        Events events = new Events(Math.min(rows, factBound + others), budget);
        try (Budget scope = budget.scope()) {
            IntTable eventOfFact = new IntTable(factBound, rows, scope);
            IntTable[] vertexOfCode = new IntTable[bounds.length];
            Arrays.setAll(vertexOfCode, i -> new IntTable(bounds[i], rows, scope));
            for (IntList group : groups) {
                Pattern.Atom atom = pattern.atoms.get(group.getInt(0));
                IntTable[] maps = Arrays.stream(atom.classes())
                        .mapToObj(i -> vertexOfCode[i])
                        .toArray(IntTable[]::new);
                if (maps.length > EventKinds.MAX_VERTICES || !events.addUses(group, atom.table(), eventOfFact, maps)) {
                    return null;
                }
            }
        }
        return events;
    }

    /** Returns the most vertices of an event. */
    int arity() {
        return vertices.size();
    }

    /** Returns the vertex with some index in each event, plus one, or 0, in an array that the caller may overwrite. */
    int[] vertices(int index) {
        return vertices.get(index);
    }

    /** Returns whether every event is a fact or certain, which makes them independent as far as facts are. */
    boolean hasOnlyFacts() {
        return onlyFacts;
    }

    /** Returns the graph in which the vertices of each event are a clique. */
    Adjacency graph(Budget scope) {
        Adjacency.Builder graph = Adjacency.builder(vertexCount, scope);
        for (int later = 1; later < arity(); later++) {
            int[] ends = vertices.get(later);
            for (int[] starts : vertices.subList(0, later)) {
                for (int event = 0; event < size; event++) {
                    if (ends[event] != 0) {
                        graph.edge(starts[event] - 1, ends[event] - 1);
                    }
                }
                scope.check();
            }
        }
        return graph.build();
    }

    private boolean addUses(IntList atoms, Table table, IntTable eventOfFact, IntTable[] vertexOfCode) {
        int[][] slots = vertices.toArray(int[][]::new);
        Long2IntOpenHashMap extended = new Long2IntOpenHashMap();
        long lastKey = -1;
        int lastKind = 0;
        for (int row = 0; row < table.size(); row++) {
            int event = event(table.labels()[row], eventOfFact);
            int indexes = 0;
            for (int column = 0; column < vertexOfCode.length; column++) {
                int code = table.columns()[column][row];
                int vertex = vertexOfCode[column].get(code);
                if (vertex == 0) {
                    vertex = ++vertexCount;
                    vertexOfCode[column].put(code, vertex);
                }
                int index = 0;
                while (index < slots.length && slots[index][event] != vertex && slots[index][event] != 0) {
                    index++;
                }
                if (index == EventKinds.MAX_VERTICES) {
                    return false;
                }
                if (index == slots.length) {
                    vertices.add(budget.ints(labels.length));
                    slots = vertices.toArray(int[][]::new);
                }
                slots[index][event] = vertex;
                indexes |= index << (EventKinds.INDEX_BITS * column);
            }
            long key = (long) kindOf[event] << Integer.SIZE | indexes;
            if (key != lastKey) {
                lastKey = key;
                lastKind = extended.get(key);
                if (lastKind == 0) {
                    lastKind = kindOf[event];
                    for (int atom : atoms) {
                        lastKind = kinds.extend(lastKind, atom, indexes, countVertices(event));
                    }
                    extended.put(key, lastKind);
                }
                if (kinds.size() > EventKinds.MAX_KINDS) {
                    return false;
                }
            }
            kindOf[event] = lastKind;
            budget.tick(row);
        }
        return true;
    }

    private int event(int label, IntTable eventOfFact) {
        if (Gates.isFact(label)) {
            int known = eventOfFact.get(Gates.fact(label));
            if (known != 0) {
                return known - 1;
            }
            eventOfFact.put(Gates.fact(label), size + 1);
        } else {
            onlyFacts &= label == Circuit.TRUE;
        }
        labels[size] = label;
        kindOf[size] = label == Circuit.TRUE ? EventKinds.CERTAIN : EventKinds.UNCERTAIN;
        return size++;
    }

    private int countVertices(int event) {
        return (int) vertices.stream().filter(slot -> slot[event] != 0).count();
    }
}
