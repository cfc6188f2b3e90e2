package org.h2prob.lineage.internal.data;

import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Scan;
import org.jspecify.annotations.Nullable;

/** A database that does all that another does. A subclass changes some of it. */
public abstract class ForwardingDatabase implements Database {
    private final Database base;

    protected ForwardingDatabase(Database base) {
        this.base = base;
    }

    @Override
    public Rows read(Scan scan) {
        return base.read(scan);
    }

    @Override
    public long cost(Scan scan) {
        return base.cost(scan);
    }

    @Override
    public boolean isIndexed(Scan scan, int column) {
        return base.isIndexed(scan, column);
    }

    @Override
    public Rows lookUp(Scan scan, int column, int[] codes) {
        return base.lookUp(scan, column, codes);
    }

    @Override
    public int apply(int function, int[] arguments) {
        return base.apply(function, arguments);
    }

    @Override
    public int domainSize(int domain) {
        return base.domainSize(domain);
    }

    @Override
    public int[] ranks(int domain) {
        return base.ranks(domain);
    }

    @Override
    public int compare(int domain, int a, int b) {
        return base.compare(domain, a, b);
    }

    @Override
    public Numbers numbers() {
        return base.numbers();
    }

    @Override
    public boolean isCausedByValues(RuntimeException failure) {
        return base.isCausedByValues(failure);
    }

    @Override
    public Object identity(int domain, int code) {
        return base.identity(domain, code);
    }

    @Override
    public @Nullable PathGuard pathGuard(Goal.Call extension, Goal.Call test, int path) {
        return base.pathGuard(extension, test, path);
    }

    @Override
    public Distribution distribution() {
        return base.distribution();
    }

    @Override
    public int uncertainRowCount() {
        return base.uncertainRowCount();
    }
}
