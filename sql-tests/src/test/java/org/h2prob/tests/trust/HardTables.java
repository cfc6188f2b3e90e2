package org.h2prob.tests.trust;

/** Tables and queries that take more time or memory than a test has. */
final class HardTables {
    static final String[] SCHEMA = {
        "CREATE TABLE coin(x INT PRIMARY KEY, p PROBABILITY) AS VALUES (1, 0.5), (2, 0.25)",
        "CREATE TABLE node(x INT PRIMARY KEY, p PROBABILITY) AS SELECT x, 0.01 FROM SYSTEM_RANGE(0, 19999)",
        "CREATE TABLE few(x INT PRIMARY KEY, p PROBABILITY) AS SELECT x, 0.01 FROM SYSTEM_RANGE(0, 99)",
        "CREATE TABLE dense(a INT, b INT, p PROBABILITY) AS SELECT u.x, v.x, (1 + MOD(u.x * v.x + u.x, 89)) / 300e0 FROM few u, few v"
    };

    static final String EASY = "SELECT 1 FROM coin";
    static final double EASY_PROBABILITY = 0.625;

    static final String NEIGHBOURS = "SELECT 1 FROM node u, node v WHERE u.x + 1 = v.x";
    static final String DENSE = "SELECT 1 FROM few u, dense, few v WHERE u.x = a AND b = v.x";
    static final String ENDLESS =
            "WITH RECURSIVE w(n) AS (SELECT x FROM coin UNION SELECT n + x FROM w, coin) SELECT 1 FROM w WHERE n < 0";

    private HardTables() {}

    /** Returns the statement that makes the table {@code grid<width>} of the links of a grid. */
    static String grid(int width, int length) {
        return """
                CREATE TABLE grid%1$d(a INT, b INT, p PROBABILITY) AS
                SELECT x, x + 1, 0.5 FROM SYSTEM_RANGE(0, %2$d - 1) WHERE MOD(x + 1, %1$d) > 0
                UNION ALL SELECT x, x + %1$d, 0.5 FROM SYSTEM_RANGE(0, %2$d - %1$d - 1)""".formatted(width, width * length);
    }

    /** Returns the query "a link is present with both of its ends", whose lineage is as wide as the grid. */
    static String linkWithEnds(int width) {
        return "SELECT 1 FROM node u, grid" + width + ", node v WHERE u.x = a AND b = v.x";
    }

    static String reachability(int width) {
        return """
                WITH RECURSIVE w(n) AS (SELECT 0 UNION SELECT CASE WHEN a = n THEN b ELSE a END FROM w JOIN grid%d ON n IN (a, b))
                SELECT n FROM w""".formatted(width);
    }
}
