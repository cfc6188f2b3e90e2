package org.h2prob.internal.logging;

import org.slf4j.LoggerFactory;

/**
 * Starts SLF4J without its three lines of warning where the application has no logging back end.
 *
 * <p>Shipping a back end would silence it too, but would compete with that of an application that has one.
 */
public final class QuietLogging {
    private static final String VERBOSITY = "slf4j.internal.verbosity";

    static {
        ClassLoader loader = LoggerFactory.class.getClassLoader();
        boolean unconfigured = System.getProperty(VERBOSITY) == null
                && System.getProperty("slf4j.provider") == null
                && loader.getResource("META-INF/services/org.slf4j.spi.SLF4JServiceProvider") == null
                && loader.getResource("org/slf4j/impl/StaticLoggerBinder.class") == null;
        if (unconfigured) {
            System.setProperty(VERBOSITY, "ERROR");
            try {
                LoggerFactory.getILoggerFactory();
            } finally {
                System.clearProperty(VERBOSITY);
            }
        }
    }

    private QuietLogging() {}

    /** Must be called before any class of Calcite is used. Loading this class does the work, once. */
    public static void start() {}
}
