package org.h2prob.internal.h2;

import java.sql.SQLException;
import java.util.Arrays;
import org.h2.engine.Constants;
import org.h2prob.internal.Problem;
import org.jspecify.annotations.Nullable;

/** The releases of H2 whose internals this one knows. On any other a query could be misread, so all are refused. */
public final class H2Version {
    static final String OLDEST = "2.3.232";
    private static final String FIRST_UNKNOWN = "2.6.0";
    private static final boolean SUPPORTED = isSupported(Constants.VERSION);

    private H2Version() {}

    /** Throws unless the H2 in this process is supported. */
    public static void check() throws SQLException {
        if (!SUPPORTED) {
            throw mismatch(null);
        }
    }

    static SQLException mismatch(@Nullable Throwable cause) {
        return Problem.H2_VERSION.toSql(
                "h2prob does not work with H2 " + Constants.VERSION + ". Use a release from " + OLDEST + " to 2.5.x",
                cause);
    }

    static boolean isSupported(String version) {
        return Arrays.compare(numbers(version), numbers(OLDEST)) >= 0
                && Arrays.compare(numbers(version), numbers(FIRST_UNKNOWN)) < 0;
    }

    private static int[] numbers(String version) {
        return Arrays.stream(version.split("\\D+"))
                .limit(3)
                .mapToInt(Integer::parseInt)
                .toArray();
    }
}
