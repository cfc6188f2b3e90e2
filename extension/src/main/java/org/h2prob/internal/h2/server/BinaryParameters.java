package org.h2prob.internal.h2.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.h2.server.pg.PgServer;
import org.jspecify.annotations.Nullable;

/**
 * Spells out the parameters that a client sends in binary and that H2 cannot decode: truth values, dates, times and UUIDs.
 * H2 would take their bytes for text.
 */
final class BinaryParameters {
    private static final int UUID_TYPE = 2950;
    private static final LocalDateTime EPOCH = LocalDate.of(2000, 1, 1).atStartOfDay();

    /** The types that the client has declared for the parameters of each statement, by its name. */
    private final Map<String, int[]> declared = new HashMap<>();

    /** Notes the types in a request to parse: a name, a statement, and a counted list of types. */
    void parse(byte[] request) {
        ByteBuffer in = ByteBuffer.wrap(request);
        String name = string(in);
        string(in);
        int[] types = new int[Short.toUnsignedInt(in.getShort())];
        Arrays.setAll(types, i -> in.getInt());
        declared.put(name, types);
    }

    /** Rewrites a request to bind: two names, a counted list of formats, a counted list of values, and more. */
    byte[] bind(byte[] request) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(request);
        string(in);
        int[] types = declared.getOrDefault(string(in), new int[0]);
        ByteArrayOutputStream result = new ByteArrayOutputStream();
        result.write(request, 0, in.position());
        int[] formats = new int[Short.toUnsignedInt(in.getShort())];
        Arrays.setAll(formats, i -> in.getShort());
        int count = Short.toUnsignedInt(in.getShort());
        DataOutputStream head = new DataOutputStream(result);
        ByteArrayOutputStream values = new ByteArrayOutputStream();
        head.writeShort(count);
        for (int i = 0; i < count; i++) {
            int length = in.getInt();
            byte[] value = new byte[Math.max(0, Math.min(length, in.remaining()))];
            in.get(value);
            // No format means text, and a single one is that of all.
            boolean binary = formats.length > 0 && formats[Math.min(i, formats.length - 1)] != 0;
            Object spelled = binary && length > 0 && i < types.length ? decode(types[i], ByteBuffer.wrap(value)) : null;
            byte[] sent = spelled == null ? value : spelled.toString().getBytes(UTF_8);
            head.writeShort(binary && spelled == null ? 1 : 0);
            new DataOutputStream(values).writeInt(length < 0 ? length : sent.length);
            values.write(sent);
        }
        head.writeShort(count);
        values.writeTo(result);
        result.write(request, in.position(), in.remaining());
        return result.toByteArray();
    }

    private static @Nullable Object decode(int type, ByteBuffer value) {
        return switch (type) {
            case PgServer.PG_TYPE_BOOL -> value.get() != 0;
            case PgServer.PG_TYPE_DATE -> EPOCH.toLocalDate().plusDays(value.getInt());
            case PgServer.PG_TYPE_TIME -> LocalTime.MIDNIGHT.plus(value.getLong(), ChronoUnit.MICROS);
            case PgServer.PG_TYPE_TIMESTAMP -> EPOCH.plus(value.getLong(), ChronoUnit.MICROS);
            case PgServer.PG_TYPE_TIMESTAMPTZ -> EPOCH.plus(value.getLong(), ChronoUnit.MICROS) + "+00:00";
            case UUID_TYPE -> new UUID(value.getLong(), value.getLong());
            default -> null;
        };
    }

    private static String string(ByteBuffer in) {
        StringBuilder text = new StringBuilder();
        for (byte next = in.get(); next != 0; next = in.get()) {
            text.append((char) Byte.toUnsignedInt(next));
        }
        return text.toString();
    }
}
