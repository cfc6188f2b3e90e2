package org.h2prob;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.ClassPath;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.h2prob.internal.Problem;
import org.h2prob.internal.tools.cli.Main;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/**
 * Holds what has been released: the public Java signatures, the SQL functions and the command line's flags. Each release
 * adds its lines to {@code released.txt}, and no line is ever taken out.
 */
class ReleasedContractTest {
    @Test
    void everythingReleasedIsStillThere() throws Exception {
        try (InputStream released = getClass().getResourceAsStream("released.txt")) {
            assertThat(current())
                    .containsAll(new String(released.readAllBytes(), StandardCharsets.UTF_8)
                            .lines()
                            .toList());
        }
    }

    /** Prints the lines for a release. */
    public static void main(String[] args) throws Exception {
        current().forEach(System.out::println);
    }

    private static Set<String> current() throws Exception {
        Set<String> lines = new TreeSet<>();
        for (ClassPath.ClassInfo info :
                ClassPath.from(H2Prob.class.getClassLoader()).getAllClasses()) {
            if (info.getName().matches("org\\.h2prob(\\.compiler)?\\.[\\w$]+")
                    && !info.getName().contains("Test")) {
                addSignatures(info.load(), lines);
            }
        }
        try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:")) {
            H2Prob.install(connection);
            ResultSet aliases = connection
                    .createStatement()
                    .executeQuery("SELECT ROUTINE_NAME, EXTERNAL_NAME FROM INFORMATION_SCHEMA.ROUTINES");
            while (aliases.next()) {
                lines.add("alias " + aliases.getString(1) + " " + aliases.getString(2));
            }
        }
        Arrays.stream(Problem.values())
                .map(problem -> problem.toSql("", null))
                .forEach(error -> lines.add("error " + error.getSQLState() + " " + error.getErrorCode()));
        for (Class<?> command :
                Main.class.getAnnotation(CommandLine.Command.class).subcommands()) {
            CommandLine.Model.CommandSpec spec = new CommandLine(command).getCommandSpec();
            spec.optionsMap().keySet().forEach(flag -> lines.add("flag " + spec.name() + " " + flag));
        }
        return lines;
    }

    private static void addSignatures(Class<?> type, Set<String> lines) {
        for (Class<?> outer = type; outer != null; outer = outer.getEnclosingClass()) {
            if (!Modifier.isPublic(outer.getModifiers())) {
                return;
            }
        }
        List<String> members = new ArrayList<>();
        members.add("class " + type.getName()
                + (type.getSuperclass() == null
                        ? ""
                        : " extends " + type.getSuperclass().getName()));
        Arrays.stream(type.getInterfaces())
                .forEach(face -> members.add("class " + type.getName() + " implements " + face.getName()));
        Arrays.stream(type.getConstructors()).forEach(constructor -> members.add(constructor.toGenericString()));
        Arrays.stream(type.getFields()).forEach(field -> members.add(field.toGenericString()));
        Arrays.stream(type.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isSynthetic())
                .forEach(method -> members.add(method.toGenericString()));
        members.forEach(member -> lines.add(member.replaceAll("public |java\\.lang\\.|org\\.h2prob\\.", "")));
    }
}
