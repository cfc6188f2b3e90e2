/**
 * h2prob on the module path. It is open, since H2 reads the scripts in it.
 *
 * <p>Calcite is an automatic module, which cannot say what it needs. So its libraries are required here.
 */
open module h2prob {
    requires transitive com.h2database;
    requires transitive h2prob.compiler;
    requires transitive java.naming;
    requires transitive java.sql;
    requires calcite.core;
    requires com.fasterxml.jackson.core;
    requires com.google.common;
    requires h2prob.calcite.rules;
    requires h2prob.lineage;
    requires org.slf4j;

    exports org.h2prob;

    provides java.sql.Driver with org.h2prob.internal.logging.DriverHook;
}
