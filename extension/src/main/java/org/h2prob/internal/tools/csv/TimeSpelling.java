package org.h2prob.internal.tools.csv;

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
            return format.parseBest(cell, OffsetDateTime::from, LocalDateTime::from, LocalDate::from);
        } catch (DateTimeException e) {
            return null;
        }
    }
}
