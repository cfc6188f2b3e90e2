package org.h2prob.internal.h2.tree;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.h2.engine.SessionLocal;
import org.h2.result.ResultInterface;
import org.h2.table.Column;
import org.h2.table.VirtualConstructedTable;
import org.h2.value.TypeInfo;
import org.h2.value.Value;

/** A table that is in no schema, with columns of exactly the types given and rows that we supply. */
public final class ComputedTable extends VirtualConstructedTable {
    private static final long GUESSED_ROWS = 100;

    private final Supplier<ResultInterface> rows;

    public ComputedTable(SessionLocal session, List<TypeInfo> types, Supplier<ResultInterface> rows) {
        super(session.getDatabase().getMainSchema(), 0, "query");
        this.rows = rows;
        setColumns(IntStream.range(0, types.size())
                .mapToObj(i -> new Column(
                        "C" + (i + 1),
                        types.get(i).getValueType() == Value.UNKNOWN ? TypeInfo.TYPE_NULL : types.get(i)))
                .toArray(Column[]::new));
    }

    @Override
    public ResultInterface getResult(SessionLocal session) {
        return rows.get();
    }

    @Override
    public boolean isDeterministic() {
        return false;
    }

    @Override
    public boolean canGetRowCount(SessionLocal session) {
        return false;
    }

    @Override
    public long getRowCount(SessionLocal session) {
        return GUESSED_ROWS;
    }

    @Override
    public long getRowCountApproximation(SessionLocal session) {
        return GUESSED_ROWS;
    }
}
