package org.h2prob.lineage.internal.normal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.h2prob.compiler.internal.base.DisjointSets;

/** Classes of the few parts of a query. Whatever has not been united is in a class of its own. */
final class Partition<T> {
    private final Map<T, Integer> numbers = new HashMap<>();
    private final List<T> members = new ArrayList<>();
    private final DisjointSets classes = new DisjointSets();

    void unite(T a, T b) {
        classes.unite(number(a), number(b));
    }

    /** Returns the member that stands for a member's class. */
    T find(T member) {
        Integer number = numbers.get(member);
        return number == null ? member : members.get(classes.leader(number));
    }

    /** Returns all that have been passed to {@link #unite}. */
    Set<T> members() {
        return numbers.keySet();
    }

    private int number(T member) {
        return numbers.computeIfAbsent(member, key -> {
            members.add(member);
            return classes.add();
        });
    }
}
