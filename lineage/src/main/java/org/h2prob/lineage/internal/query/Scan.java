package org.h2prob.lineage.internal.query;

/** What the database reads in one go: a table under its own conditions, or any query over certain tables. */
public final class Scan implements Relation {
    /** The table number of a scan whose rows are all certain. */
    public static final int CERTAIN = -1;

    private final int id;
    private final String name;
    private final int table;
    private final int[] domains;
    private final int[] origins;

    /**
     * Describes a scan.
     *
     * @param id what the database knows it by
     * @param name what explanations call it
     * @param table the number of its uncertain table, or {@link #CERTAIN}; scans of one table share facts
     * @param origins a number for each column, equal between scans of one table where a row has equal codes in both
     */
    public Scan(int id, String name, int table, int[] domains, int[] origins) {
        this.id = id;
        this.name = name;
        this.table = table;
        this.domains = domains;
        this.origins = origins;
    }

    public int id() {
        return id;
    }

    public String name() {
        return name;
    }

    public int table() {
        return table;
    }

    @Override
    public int[] domains() {
        return domains;
    }

    public int origin(int column) {
        return origins[column];
    }
}
