package org.h2prob.internal.logging;

/**
 * Runs {@link QuietLogging} when {@link java.sql.DriverManager} looks for drivers. That loads the JDBC drivers in
 * Calcite's jars, which start SLF4J, before the application has called any code of ours. This class is found first, as
 * a jar precedes its dependencies on the class path. It is never registered, and so never opens a connection.
 */
public final class DriverHook extends org.h2.Driver {
    public DriverHook() {
        QuietLogging.start();
    }
}
