package org.h2prob.lineage.internal.aggregate;

import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.data.ForwardingDatabase;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.query.Scan;
import org.jspecify.annotations.Nullable;

/** A database whose facts are the stored ones and those of some {@link Summaries}. */
final class SummaryDatabase extends ForwardingDatabase {
    private final Summaries summaries;
    private final FactNumbers facts;
    private final @Nullable DependentFacts dependent;

    SummaryDatabase(Database stored, Summaries summaries, FactNumbers facts) {
        super(stored);
        this.summaries = summaries;
        this.facts = facts;
        dependent = stored instanceof DependentFacts known ? known : null;
    }

    @Nullable
    DependentFacts dependentFacts() {
        return dependent;
    }

    Summaries summaries() {
        return summaries;
    }

    @Override
    public Rows read(Scan scan) {
        return facts.renumber(super.read(scan));
    }

    @Override
    public Rows lookUp(Scan scan, int column, int[] codes) {
        return facts.renumber(super.lookUp(scan, column, codes));
    }

    @Override
    public Distribution distribution() {
        return facts.with(super.distribution());
    }
}
