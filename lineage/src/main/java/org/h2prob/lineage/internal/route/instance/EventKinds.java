package org.h2prob.lineage.internal.route.instance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Numbers the ways in which an event can be used: which atoms it matches, with which of its vertices in each column.
 *
 * <p>A kind is an earlier kind with one more use. The two kinds without uses tell whether the event is certain.
 */
final class EventKinds {
    static final int UNCERTAIN = 0;
    static final int CERTAIN = 1;

    /** The bits for an index among an event's vertices, and the most vertices that an event may have. */
    static final int INDEX_BITS = 3;

    static final int MAX_VERTICES = 7;
    static final int MAX_KINDS = 1 << 15;

    private final List<Kind> kinds =
            new ArrayList<>(List.of(new Kind(false, 0, List.of()), new Kind(true, 0, List.of())));
    private final Map<Extension, Integer> extensions = new HashMap<>();

    /** An atom, and for each of its columns an index among the event's vertices, packed. */
    record Use(int atom, int indexes) {
        int index(int column) {
            return (indexes >> (INDEX_BITS * column)) & ((1 << INDEX_BITS) - 1);
        }
    }

    record Kind(boolean isCertain, int vertexCount, List<Use> uses) {}

    private record Extension(int kind, Use use) {}

    Kind get(int kind) {
        return kinds.get(kind);
    }

    int size() {
        return kinds.size();
    }

    int extend(int kind, int atom, int indexes, int vertexCount) {
        return extensions.computeIfAbsent(new Extension(kind, new Use(atom, indexes)), extension -> {
            List<Use> uses = new ArrayList<>(get(kind).uses);
            uses.add(extension.use);
            kinds.add(new Kind(get(kind).isCertain, vertexCount, uses));
            return kinds.size() - 1;
        });
    }
}
