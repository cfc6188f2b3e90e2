package org.h2prob.internal.tools.formats;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.JulianFields;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.Float16LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntervalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.h2prob.internal.tools.table.Column;
import org.jspecify.annotations.Nullable;

/**
 * A column of a Parquet file, and how to read it.
 *
 * @param type its SQL type
 * @param reader gives the value for JDBC at which the column's reader stands
 */
record ParquetColumn(ColumnDescriptor descriptor, String type, Function<ColumnReader, @Nullable Object> reader) {
    private static final LocalDateTime EPOCH = LocalDate.EPOCH.atStartOfDay();
    private static final Set<LogicalTypeAnnotation> TEXTS = Set.of(
            LogicalTypeAnnotation.stringType(), LogicalTypeAnnotation.enumType(), LogicalTypeAnnotation.jsonType());

    /** Returns the column, or null if it does not have one plain value in each row. */
    static @Nullable ParquetColumn of(ColumnDescriptor column) {
        LogicalTypeAnnotation meaning = column.getPrimitiveType().getLogicalTypeAnnotation();
        if (column.getMaxRepetitionLevel() > 0 || meaning instanceof IntervalLogicalTypeAnnotation) {
            return null;
        } else if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            return new ParquetColumn(
                    column,
                    "NUMERIC(" + decimal.getPrecision() + ", " + decimal.getScale() + ")",
                    in -> new BigDecimal(unscaled(in), decimal.getScale()));
        } else if (meaning instanceof DateLogicalTypeAnnotation) {
            return new ParquetColumn(column, "DATE", in -> LocalDate.ofEpochDay(in.getInteger()));
        } else if (meaning instanceof TimeLogicalTypeAnnotation time) {
            return new ParquetColumn(column, "TIME(9)", in -> LocalTime.MIDNIGHT.plus(duration(in, time.getUnit())));
        } else if (meaning instanceof TimestampLogicalTypeAnnotation stamp) {
            return stamp.isAdjustedToUTC()
                    ? new ParquetColumn(
                            column,
                            "TIMESTAMP(9) WITH TIME ZONE",
                            in -> EPOCH.plus(duration(in, stamp.getUnit())).atOffset(ZoneOffset.UTC))
                    : new ParquetColumn(column, "TIMESTAMP(9)", in -> EPOCH.plus(duration(in, stamp.getUnit())));
        } else if (meaning instanceof IntLogicalTypeAnnotation integer && !integer.isSigned()) {
            return integer.getBitWidth() == Long.SIZE
                    ? new ParquetColumn(
                            column, "NUMERIC(20)", in -> new BigDecimal(Long.toUnsignedString(in.getLong())))
                    : new ParquetColumn(column, "BIGINT", in -> Integer.toUnsignedLong(in.getInteger()));
        } else if (meaning instanceof UUIDLogicalTypeAnnotation) {
            return new ParquetColumn(column, "UUID", in -> uuid(in.getBinary().toByteBuffer()));
        } else if (meaning instanceof Float16LogicalTypeAnnotation) {
            return new ParquetColumn(
                    column, "DOUBLE", in -> present(half(littleEndian(in).getShort())));
        } else if (meaning != null && TEXTS.contains(meaning)) {
            return new ParquetColumn(column, Column.TEXT, in -> in.getBinary().toStringUsingUTF8());
        }
        return switch (column.getPrimitiveType().getPrimitiveTypeName()) {
            case BOOLEAN -> new ParquetColumn(column, "BOOLEAN", ColumnReader::getBoolean);
            case INT32, INT64 -> new ParquetColumn(column, "BIGINT", ParquetColumn::integer);
            case FLOAT -> new ParquetColumn(column, "REAL", in -> present(in.getFloat()));
            case DOUBLE -> new ParquetColumn(column, "DOUBLE", in -> present(in.getDouble()));
            case INT96 -> new ParquetColumn(column, "TIMESTAMP(9)", in -> julianTime(littleEndian(in)));
            case BINARY, FIXED_LEN_BYTE_ARRAY ->
                new ParquetColumn(column, "VARBINARY", in -> in.getBinary().getBytes());
        };
    }

    /** Returns the same column as text. Bytes are taken to be UTF-8, as old programs wrote text. */
    ParquetColumn asText() {
        return new ParquetColumn(descriptor, Column.TEXT, in -> {
            Object value = reader.apply(in);
            return value instanceof byte[] bytes
                    ? new String(bytes, StandardCharsets.UTF_8)
                    : value instanceof BigDecimal number ? number.toPlainString() : Objects.toString(value, null);
        });
    }

    /** Returns the value of the next row. */
    @Nullable
    Object next(ColumnReader in) {
        Object value = in.getCurrentDefinitionLevel() == descriptor.getMaxDefinitionLevel() ? reader.apply(in) : null;
        in.consume();
        return value;
    }

    /** Data frames write a missing number as NaN, which H2 would take to be greater than any other. */
    private static @Nullable Number present(Number number) {
        return Double.isNaN(number.doubleValue()) ? null : number;
    }

    private static PrimitiveTypeName stored(ColumnReader in) {
        return in.getDescriptor().getPrimitiveType().getPrimitiveTypeName();
    }

    private static long integer(ColumnReader in) {
        return stored(in) == PrimitiveTypeName.INT32 ? in.getInteger() : in.getLong();
    }

    private static BigInteger unscaled(ColumnReader in) {
        return stored(in) == PrimitiveTypeName.INT32 || stored(in) == PrimitiveTypeName.INT64
                ? BigInteger.valueOf(integer(in))
                : new BigInteger(in.getBinary().getBytes());
    }

    private static Duration duration(ColumnReader in, LogicalTypeAnnotation.TimeUnit unit) {
        return Duration.of(integer(in), ChronoUnit.valueOf(unit.name()));
    }

    private static ByteBuffer littleEndian(ColumnReader in) {
        return in.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    }

    private static UUID uuid(ByteBuffer bytes) {
        return new UUID(bytes.getLong(), bytes.getLong());
    }

    /** Spark and Hive write the nanoseconds of the day, and then the Julian day. */
    private static LocalDateTime julianTime(ByteBuffer bytes) {
        long nanos = bytes.getLong();
        return EPOCH.with(JulianFields.JULIAN_DAY, bytes.getInt()).plusNanos(nanos);
    }

    /** Decodes IEEE 754's half precision: a sign, five bits of exponent and ten of fraction. */
    private static double half(short bits) {
        int exponent = (bits >> 10) & 0x1F;
        int fraction = bits & 0x3FF;
        double size = exponent == 0x1F
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : Math.scalb((double) (exponent == 0 ? fraction : fraction | 0x400), Math.max(exponent, 1) - 25);
        return bits < 0 ? -size : size;
    }
}
