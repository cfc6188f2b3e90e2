package org.h2prob.internal.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** What one call of the command line gave. */
public record Outcome(int status, String out, String err) {
    /** Calls it in this process. Arguments may be paths. */
    public static Outcome of(Object... args) {
        return withInput("", args);
    }

    /** As {@link #of}, with text on standard input. */
    public static Outcome withInput(String input, Object... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
        int status = Main.execute(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err, words);
        return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
    }
}
