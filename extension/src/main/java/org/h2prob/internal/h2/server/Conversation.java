package org.h2prob.internal.h2.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The messages between one client and H2, changed where H2 departs from the protocol.
 *
 * <p>A message is a letter for its type, its length, and a body in which each string ends with a zero. Those before the
 * login have no letter. Bodies are held here as strings with a character for each byte, so no encoding is assumed.
 */
final class Conversation {
    private static final int TLS_REQUEST = 80_877_103;
    private static final int KERBEROS_REQUEST = 80_877_104;
    private static final int MAX_BYTES_BEFORE_LOGIN = 10_000;
    private static final int MAX_BYTES = 1 << 28;
    private static final byte[] NOTHING = {};

    /** H2's message is followed by the statement, which the client has, and by H2's own code. */
    private static final Pattern ERROR =
            Pattern.compile("(?s)SERROR\0C(\\w+)\0M(.*?)(?:; SQL statement:\n[^\0]*)? \\[(\\d+)-\\d+]\0.*");

    private final PostgresServer.Host host;
    private final BinaryParameters parameters = new BinaryParameters();
    private boolean started;
    private volatile boolean loginPending;
    private boolean loggedIn;
    private String statement = "";
    private byte[] warning = NOTHING;

    /** Whether the latest request is one of a series that ends with Sync, and whether one of the series has failed. */
    private boolean inSeries;

    private boolean seriesFailed;

    Conversation(PostgresServer.Host host) {
        this.host = host;
    }

    /** Reads a message from the client, and returns what H2 is to get for it, which may be nothing. */
    byte[] nextRequest(DataInputStream in) throws IOException {
        char type = started ? (char) in.readUnsignedByte() : 0;
        int length = in.readInt() - Integer.BYTES;
        if (length < 0 || length > (loggedIn ? MAX_BYTES : MAX_BYTES_BEFORE_LOGIN)) {
            throw new EOFException("this is not PostgreSQL's protocol");
        }
        byte[] body = new byte[length];
        in.readFully(body);
        if (!started) {
            return opening(body);
        } else if (!loggedIn && type != 'p') {
            throw new EOFException("the client has not logged in");
        }
        loginPending = !loggedIn;
        if (loginPending) {
            host.prepareLogin();
        }
        seriesFailed &= type != 'S';
        inSeries = type != 'Q' && type != 'S';
        // After an error the rest of a series must be dropped. H2 would go on, with the statement from before.
        if (seriesFailed) {
            return NOTHING;
        } else if (type == 'P') {
            parameters.parse(body);
        }
        return message(type, translated(type, new String(type == 'B' ? parameters.bind(body) : body, ISO_8859_1)));
    }

    /** H2 declines TLS, but would take a request for Kerberos as a login. */
    private byte[] opening(byte[] body) {
        ByteBuffer request = ByteBuffer.allocate(Integer.BYTES + body.length)
                .putInt(Integer.BYTES + body.length)
                .put(body);
        int code = request.getInt(Integer.BYTES);
        started = code != TLS_REQUEST && code != KERBEROS_REQUEST;
        return started
                ? request.array()
                : request.putInt(Integer.BYTES, TLS_REQUEST).array();
    }

    private String translated(char type, String body) {
        if (type != 'Q' && type != 'P') {
            return body;
        }
        // A request to parse starts with the name that the statement is to have.
        int start = type == 'P' ? body.indexOf(0) + 1 : 0;
        int end = body.indexOf(0, start);
        statement = body.substring(start, end);
        warning = host.warn(decoded(statement))
                .map(line -> message('N', "SWARNING\0C01000\0M" + encoded(line) + "\0\0"))
                .orElse(NOTHING);
        return body.substring(0, start) + host.translate(statement) + body.substring(end);
    }

    /** Returns, once, what the client is to get before H2 runs the latest request. */
    byte[] takeWarning() {
        byte[] taken = warning;
        warning = NOTHING;
        return taken;
    }

    /** Returns what the client is to get for a message from H2. */
    byte[] reply(byte[] message) {
        char type = (char) message[0];
        if (type == 'Z') {
            loggedIn = true;
            loginPending = false;
        }
        if (type != 'E' && type != 'S') {
            return message;
        }
        String body = new String(message, 1 + Integer.BYTES, message.length - 1 - Integer.BYTES, ISO_8859_1);
        if (type == 'E') {
            seriesFailed = inSeries;
            return message(type, error(body));
        }
        // H2 takes a backslash in a string as it is. Told otherwise, drivers would double each one.
        return message(
                type,
                body.replace("standard_conforming_strings\0off", "standard_conforming_strings\0on")
                        .replace("server_encoding\0SQL_ASCII", "server_encoding\0UTF8"));
    }

    private String error(String body) {
        Matcher parts = ERROR.matcher(body);
        if (!parts.matches()) {
            return body;
        }
        SQLException error =
                new SQLException(decoded(parts.group(2)), parts.group(1), Integer.parseInt(parts.group(3)));
        String hint = host.advise(error, decoded(statement))
                .map(line -> "H" + encoded(line) + "\0")
                .orElse("");
        return "SERROR\0C" + parts.group(1) + "\0M" + parts.group(2) + "\0" + hint + "\0";
    }

    private static String encoded(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    private static String decoded(String bytes) {
        return new String(bytes.getBytes(ISO_8859_1), UTF_8);
    }

    /** Returns whether a password was sent and not accepted. H2 then just hangs up, which clients report as a crash. */
    boolean isLoginPending() {
        return loginPending;
    }

    static byte[] wrongLogin() {
        return message('E', "SFATAL\0C28P01\0Mwrong user name or password\0\0");
    }

    private static byte[] message(char type, String body) {
        int length = Integer.BYTES + body.length();
        return ByteBuffer.allocate(1 + length)
                .put((byte) type)
                .putInt(length)
                .put(body.getBytes(ISO_8859_1))
                .array();
    }
}
