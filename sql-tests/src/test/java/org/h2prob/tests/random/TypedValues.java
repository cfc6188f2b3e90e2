package org.h2prob.tests.random;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Every type of H2's that a column can have, with a few values that are close to those of the types beside it. */
final class TypedValues {
    /** A type, and literals for it. */
    record Type(String sql, Family family, List<String> literals) {}

    /** Types that can mostly be compared with each other. */
    enum Family {
        NUMBER,
        TEXT,
        MOMENT,
        TIME,
        SPAN,
        BYTES,
        TRUTH,
        LIST,
        PAIR,
        OTHER
    }

    static final List<Type> TYPES = List.of(
            type("TINYINT", Family.NUMBER, "1", "2", "0"),
            type("SMALLINT", Family.NUMBER, "1", "2", "-3"),
            type("INT", Family.NUMBER, "1", "2", "3", "0"),
            type("BIGINT", Family.NUMBER, "1", "2", "9007199254740993"),
            type("NUMERIC(4, 1)", Family.NUMBER, "1", "1.5", "2"),
            type("NUMERIC(20, 3)", Family.NUMBER, "1", "1.5", "0.125", "9007199254740993"),
            type("REAL", Family.NUMBER, "1", "1.5", "0.1"),
            type("DOUBLE PRECISION", Family.NUMBER, "1", "1.5", "0.1", "9007199254740992"),
            type("DECFLOAT", Family.NUMBER, "1", "1.5", "0.1"),
            type("VARCHAR(3)", Family.TEXT, "'ab'", "'AB'", "'ab '", "'2'"),
            type("VARCHAR(9)", Family.TEXT, "'ab'", "'abcdef'", "''", "'1'"),
            type("CHAR(3)", Family.TEXT, "'ab'", "'AB'", "'2'"),
            type("CHAR(6)", Family.TEXT, "'ab'", "'abcdef'"),
            type("VARCHAR_IGNORECASE(9)", Family.TEXT, "'ab'", "'abcdef'"),
            type("CLOB", Family.TEXT, "'ab'", "'abcdef'"),
            type("ENUM('cd', 'ab')", Family.TEXT, "'ab'", "'cd'"),
            type("DATE", Family.MOMENT, "'2020-01-01'", "'2020-03-31'"),
            type("TIMESTAMP(0)", Family.MOMENT, "'2020-01-01 00:00:00'", "'2020-01-01 10:30:00'"),
            type("TIMESTAMP(6)", Family.MOMENT, "'2020-01-01 00:00:00'", "'2020-01-01 10:30:00.25'"),
            type("TIMESTAMP WITH TIME ZONE", Family.MOMENT, "'2020-01-01 00:00:00Z'", "'2020-01-01 12:30:00+02'"),
            type("TIME(0)", Family.TIME, "'10:30:00'", "'23:00:00'"),
            type("TIME(3)", Family.TIME, "'10:30:00'", "'10:30:00.5'"),
            type("TIME WITH TIME ZONE", Family.TIME, "'10:30:00Z'", "'01:00:00+02'"),
            type("INTERVAL DAY", Family.SPAN, "INTERVAL '1' DAY", "INTERVAL '2' DAY"),
            type("INTERVAL HOUR", Family.SPAN, "INTERVAL '24' HOUR", "INTERVAL '5' HOUR"),
            type("INTERVAL DAY TO SECOND", Family.SPAN, "INTERVAL '1' DAY", "INTERVAL '0 5:00:00.5' DAY TO SECOND"),
            type("INTERVAL YEAR TO MONTH", Family.OTHER, "INTERVAL '1' YEAR", "INTERVAL '13' MONTH"),
            type("BINARY(2)", Family.BYTES, "X'01'", "X'0102'"),
            type("VARBINARY(4)", Family.BYTES, "X'01'", "X'0100'", "X'010203'"),
            type("BLOB", Family.BYTES, "X'01'", "X'0102'"),
            type("BOOLEAN", Family.TRUTH, "TRUE", "FALSE"),
            type("INT ARRAY[2]", Family.LIST, "ARRAY[1]", "ARRAY[1, 2]", "ARRAY[1, NULL]"),
            type("NUMERIC(3, 1) ARRAY", Family.LIST, "ARRAY[1]", "ARRAY[1, 2, 3]", "ARRAY[1.5]"),
            type("ROW(u INT, v INT)", Family.PAIR, "(1, 2)", "(1, NULL)", "(2, 1)"),
            type("ROW(u BIGINT, v NUMERIC(3, 1))", Family.PAIR, "(1, 2)", "(NULL, NULL)", "(1, 1.5)"),
            type(
                    "UUID",
                    Family.OTHER,
                    "'00000000-0000-0000-0000-000000000001'",
                    "'f0000000-0000-0000-0000-000000000002'"),
            type("JSON", Family.OTHER, "JSON '1'", "JSON '{\"a\": [1]}'"),
            type("GEOMETRY", Family.OTHER, "'POINT (1 2)'", "'POINT (2 1)'"));

    /** Constants as people write them, some of which H2 writes otherwise. */
    private static final Map<Family, List<String>> CONSTANTS = Map.of(
            Family.NUMBER,
                    List.of("1", "2", "1.5", "1.50", "3e0", "0.1e0", "-2", "CAST(2 AS BIGINT)", "CAST(0.1 AS REAL)"),
            Family.TEXT, List.of("'ab'", "'AB'", "'ab '", "'abcdef'", "'a%'", "'2'"),
            Family.MOMENT, List.of("DATE '2020-01-01'", "TIMESTAMP '2020-01-01 10:30:00'"),
            Family.TIME, List.of("TIME '10:30:00'"),
            Family.SPAN, List.of("INTERVAL '1' DAY", "INTERVAL '5' HOUR"),
            Family.BYTES, List.of("X'01'", "X'0102'"),
            Family.TRUTH, List.of("TRUE", "FALSE", "UNKNOWN"),
            Family.LIST, List.of("ARRAY[1]", "ARRAY[1, 2]"),
            Family.PAIR, List.of("(1, 2)", "(1, 1.5)"));

    /** What an application may pass for one parameter, from one call to the next. */
    private static final Map<Family, List<Object>> PARAMETERS = Map.of(
            Family.NUMBER, List.of(1, 2, 2L, 1.4, 1.5, 0.1f, new BigDecimal("1.50"), (short) 3, "2"),
            Family.TEXT, List.of("ab", "AB", "abcdef", "a%", "%b", "%", "2"),
            Family.MOMENT, List.of(LocalDate.of(2020, 1, 1), LocalDateTime.of(2020, 1, 1, 10, 30), "2020-03-31"),
            Family.TIME, List.of(LocalTime.of(10, 30), "23:00:00"),
            Family.SPAN, List.of(Duration.ofDays(1), Duration.ofHours(5)),
            Family.BYTES, List.of(new byte[] {1}, new byte[] {1, 2}),
            Family.TRUTH, List.of(true, false),
            Family.LIST, List.of(new Object[] {1}, new Object[] {1, 2.0}));

    /** Expressions of a family. {@code #} is an operand of the same family, and {@code <TEXT>} one of that family. */
    private static final Map<Family, List<String>> OPERATIONS = Map.of(
            Family.NUMBER,
            List.of(
                    "(# + #)",
                    "(# * #)",
                    "(# - #)",
                    "(CAST(# AS NUMERIC(30, 2)) / 4)",
                    "(- #)",
                    "ABS(#)",
                    "ROUND(#, 1)",
                    "FLOOR(#)",
                    "MOD(#, 2)",
                    "CAST(# AS NUMERIC(30, 2))",
                    "CHAR_LENGTH(<TEXT>)",
                    "CARDINALITY(<LIST>)",
                    "EXTRACT(HOUR FROM <MOMENT>)",
                    "OCTET_LENGTH(<BYTES>)",
                    "(<PAIR>).u"),
            Family.TEXT,
            List.of("(# || #)", "UPPER(#)", "LEFT(#, 2)", "TRIM(#)", "CAST(# AS CHAR(4))", "CAST(# AS VARCHAR(2))"),
            Family.MOMENT,
            List.of("(# + <SPAN>)", "DATEADD(MONTH, 1, #)", "CAST(# AS DATE)", "DATE_TRUNC(DAY, #)"),
            Family.SPAN,
            List.of("(# + #)", "(- #)", "(<MOMENT> - <MOMENT>)", "((<MOMENT> - <MOMENT>) HOUR)", "(# * 2)"),
            Family.BYTES,
            List.of("(# || #)"),
            Family.TRUTH,
            List.of("(NOT #)", "(# AND #)", "(# OR #)", "(<NUMBER> < <NUMBER>)", "(<TEXT> LIKE <TEXT>)", "(# IS TRUE)"),
            Family.LIST,
            List.of("(# || #)", "(# || 2)", "ARRAY[<NUMBER>]", "ARRAY_SLICE(#, 1, 1)"),
            Family.PAIR,
            List.of("(<NUMBER>, <NUMBER>)"));

    private static final List<String> OF_ANY_FAMILY = List.of(
            "COALESCE(#, #)",
            "NULLIF(#, #)",
            "GREATEST(#, #)",
            "CASE WHEN # = # THEN # ELSE # END",
            "CASE # WHEN # THEN # END");

    private TypedValues() {}

    private static Type type(String sql, Family family, String... literals) {
        return new Type(sql, family, List.of(literals));
    }

    static List<Type> types(Family family) {
        return TYPES.stream().filter(type -> type.family == family).toList();
    }

    static List<String> constants(Family family) {
        return CONSTANTS.getOrDefault(family, List.of("NULL"));
    }

    static List<Object> parameters(Family family) {
        return PARAMETERS.getOrDefault(family, List.of());
    }

    static List<String> operations(Family family) {
        return Stream.concat(OPERATIONS.getOrDefault(family, List.of()).stream(), OF_ANY_FAMILY.stream())
                .toList();
    }
}
