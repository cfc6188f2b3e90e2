package org.h2prob.internal.tools.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The ways to write a date, each with or without a time. Two-digit years have no century, and stay text. */
enum TimeSpelling {
    YEAR_FIRST("[uuuu-MM-dd][uuuu/M/d]"),
    DAY_FIRST("[d/M/uuuu][d.M.uuuu][d-M-uuuu]"),
    MONTH_FIRST("[M/d/uuuu][M-d-uuuu]"),
    MONTH_NAME("[d MMM uuuu][d MMMM uuuu][d-MMM-uuuu][MMM d, uuuu][MMMM d, uuuu]");

    private final DateTimeFormatter format;

    TimeSpelling(String date) {
        this.format = new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .appendPattern(date + "[[ ]['T']H:mm[:ss")
                .optionalStart()
                .appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, true)
                .appendPattern("]][XXX]]")
                .toFormatter(Locale.ENGLISH)
                .withResolverStyle(ResolverStyle.STRICT);
    }

    /** Returns an OffsetDateTime, a LocalDateTime, a LocalDate, or null if the cell is not spelled this way. */
    @Nullable
    TemporalAccessor parse(String cell) {
        try {
            TemporalAccessor common = this == YEAR_FIRST ? parseIso(cell) : null;
            if (common != null) {
                return common;
            }
            return format.parseBest(cell, OffsetDateTime::from, LocalDateTime::from, LocalDate::from);
        } catch (DateTimeException e) {
            return null;
        }
    }

    /** Reads 2024-03-15, perhaps with 10:30:00, ten times as fast as a formatter. Returns null for any other spelling. */
    private static @Nullable TemporalAccessor parseIso(String cell) {
        String shape = "0000-00-00 00:00:00";
        if (cell.length() != shape.indexOf(' ') && cell.length() != shape.length()) {
            return null;
        }
        int[] fields = new int[6];
        for (int i = 0, field = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (shape.charAt(i) == '0' && c >= '0' && c <= '9') {
                fields[field] = 10 * fields[field] + c - '0';
            } else if (shape.charAt(i) == (c == 'T' ? ' ' : c)) {
                field++;
            } else {
                return null;
            }
        }
        LocalDate date = LocalDate.of(fields[0], fields[1], fields[2]);
        return cell.length() == shape.length() ? date.atTime(fields[3], fields[4], fields[5]) : date;
    }

    /** Returns the SQL type for a column with values of these classes, or null if only some have an offset. */
    static @Nullable String sqlType(Set<Class<?>> classes) {
        if (classes.contains(OffsetDateTime.class)) {
            return classes.size() > 1 ? null : "TIMESTAMP(9) WITH TIME ZONE";
        }
        return classes.contains(LocalDateTime.class) ? "TIMESTAMP(9)" : "DATE";
    }
}
