package org.h2prob.lineage.internal;

import org.h2prob.lineage.internal.normal.DatalogText;
import org.h2prob.lineage.internal.normal.Normaliser;
import org.h2prob.lineage.internal.query.View;
import org.jspecify.annotations.Nullable;

/** A query with its normal forms, each worked out when it is first needed. It holds no data, and is thread-safe. */
public final class PreparedQuery {
    private final View view;
    private volatile @Nullable View withColumns;
    private volatile @Nullable View withoutColumns;

    private PreparedQuery(View view) {
        this.view = view;
    }

    public static PreparedQuery of(View view) {
        if (view.hasInputs()) {
            throw new IllegalArgumentException("A query must bind all its columns");
        }
        return new PreparedQuery(view);
    }

    public View view() {
        return view;
    }

    /** Returns whether the query is without negation. */
    public boolean isMonotone() {
        return view.isMonotone();
    }

    /** Returns the query as Datalog. */
    public String text() {
        return DatalogText.of(answerForm());
    }

    /** Returns the normal form that gives the answers. */
    View answerForm() {
        View normal = withColumns;
        if (normal == null) {
            normal = Normaliser.normalise(view);
            withColumns = normal;
        }
        return normal;
    }

    /** Returns the normal form that has no columns, and says whether there is an answer. */
    View booleanForm() {
        View normal = withoutColumns;
        if (normal == null) {
            normal = Normaliser.normaliseBoolean(view);
            withoutColumns = normal;
        }
        return normal;
    }
}
