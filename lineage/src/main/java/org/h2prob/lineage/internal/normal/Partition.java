package org.h2prob.lineage.internal.normal;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Union-find over a few parts of a query. Whatever has not been united is in a class of its own. */
final class Partition<T> {
    private final Map<T, T> parents = new HashMap<>();

    void unite(T a, T b) {
        T root = find(b);
        parents.put(find(a), root);
        parents.put(root, root);
    }

    /** Returns the member that stands for a member's class. */
    T find(T member) {
        T root = member;
        while (!parents.getOrDefault(root, root).equals(root)) {
            root = parents.getOrDefault(root, root);
        }
        return root;
    }

    /** Returns all that have been passed to {@link #unite}. */
    Set<T> members() {
        return parents.keySet();
    }
}
