package org.h2prob.internal.h2.group;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.h2.command.query.Select;
import org.h2.command.query.SelectGroups;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.table.TableFilter;
import org.h2.value.Value;
import org.h2.value.ValueRow;
import org.h2prob.internal.h2.tree.Fields;
import org.jspecify.annotations.Nullable;

/**
 * Finds the key of the group whose result row H2 is computing.
 *
 * <p>H2 groups in one of two ways. It gathers all groups in a map and then visits them, so the map has the key. Or, where
 * an index has the rows in order, it ends a group on reading the first row of the next. That key is then only in a local
 * variable of H2's, but H2 counts the rows that it has read, and a second scan tells which group ends at that count. If the keys
 * of the rows are a, a, b, c, c, then H2 is at group a after 2 rows, at b after 3 and at c after 5.
 */
final class CurrentGroup {
    private final Select select;
    private final SessionLocal session;
    private final List<Expression> keys;

    /** The keys by H2's data for their groups, which are new objects in each run of the SELECT. */
    private final IdentityHashMap<Object, ValueRow> gathered = new IdentityHashMap<>();

    /** The keys by the number of rows up to the end of their groups, in a sorted scan. */
    private final TreeMap<Integer, ValueRow> ends = new TreeMap<>();

    CurrentGroup(Select select, List<Expression> keys) {
        this.select = select;
        this.session = select.getSession();
        this.keys = keys;
    }

    boolean exists() {
        return keys.isEmpty() || select.getGroupDataIfCurrent(false) != null;
    }

    /** Returns the key, or null if there is any doubt. */
    @Nullable
    ValueRow key() {
        SelectGroups groups = select.getGroupDataIfCurrent(false);
        if (keys.isEmpty() || groups == null) {
            return keys.isEmpty() ? ValueRow.EMPTY : null;
        }
        Object data = Fields.get(groups, "currentGroupByExprData", Object.class);
        return Fields.isSet(select, "isGroupSortedQuery")
                ? sorted(groups.getCurrentGroupRowId())
                : gathered(groups, data);
    }

    private @Nullable ValueRow gathered(SelectGroups groups, Object data) {
        if (!gathered.containsKey(data)) {
            gathered.clear();
            Map<?, ?> all = Fields.get(groups, "groupByData", Map.class);
            all.forEach((key, value) -> gathered.put(value, (ValueRow) key));
        }
        return gathered.get(data);
    }

    private @Nullable ValueRow sorted(int rows) {
        return ends.isEmpty() && !rescan(rows) ? null : ends.get(rows);
    }

    /** Drops what held for the former values of the parameters. */
    void forget() {
        ends.clear();
    }

    /** Notes where each group ends, and then brings the scan back to where H2 left it: one row after these. */
    private boolean rescan(int rows) {
        TableFilter scan = select.getTopTableFilter();
        // H2 starts a scan afresh only once it has run to its end. What is left of it also checks the count below.
        int left = 0;
        while (advance(scan)) {
            left++;
        }
        scan.reset();
        int count = 0;
        ValueRow open = null;
        for (; advance(scan); count++) {
            ValueRow key =
                    ValueRow.get(keys.stream().map(it -> it.getValue(session)).toArray(Value[]::new));
            if (open != null && session.compare(open, key) != 0) {
                ends.put(count, open);
                open = key;
            }
            open = open == null ? key : open;
        }
        if (open != null) {
            ends.put(count, open);
        }
        scan.reset();
        int again = 0;
        while (again <= rows && advance(scan)) {
            again++;
        }
        return again == Math.min(rows + 1, count) && again + left == count;
    }

    private boolean advance(TableFilter scan) {
        Expression condition = select.getCondition();
        while (scan.next()) {
            if (condition == null || condition.getBooleanValue(session)) {
                return true;
            }
        }
        return false;
    }
}
