package org.h2prob.tests.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import javax.tools.ToolProvider;
import org.h2prob.tests.ChildJvm;
import org.h2prob.tests.Folders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds the application of docs/spring-boot.md, whose blocks name their files, and then makes the page's mistakes. */
class SpringBootTest {
    private static final String SOURCE = "birds/Birds.java";

    @TempDir
    Path folder;

    @Test
    void theRecipeWorksAndTheMistakesFailAsThePageSays() throws Exception {
        List<Example> files = Example.in(Files.readString(Folders.ROOT.resolve("docs/spring-boot.md"))).stream()
                .filter(example -> example.info().contains(" "))
                .toList();
        String[] applications = {
            build(files, "recipe", text -> text),
            build(
                    files,
                    "dollars",
                    text -> text.replace(
                            "'SELECT 1 FROM sighting WHERE bird = ?'", "$$SELECT 1 FROM sighting WHERE bird = ?$$")),
            build(
                    files,
                    "generated",
                    text -> text.replace("=validate", "=create")
                            .replace("@Column(columnDefinition = \"PROBABILITY\")", "")
                            .replace("System.out.println(sightings.birdsUpTo(1));", ""))
        };
        ChildJvm.Exit exit = ChildJvm.likeThisOne().run(SpringBootTest.class.getName(), applications);
        assertThat(exit.out().split("----\\R", -1))
                .as(exit.err())
                .satisfiesExactly(
                        recipe -> assertThat(recipe)
                                .isEqualToNormalizingNewlines(
                                        files.get(files.size() - 1).shown()),
                        dollars -> assertThat(dollars).containsIgnoringCase("mix"),
                        generated -> assertThat(generated).contains("reads no uncertain table"),
                        end -> assertThat(end).isEmpty());
    }

    private String build(List<Example> files, String name, UnaryOperator<String> change) throws IOException {
        Path root = folder.resolve(name);
        for (Example file : files) {
            Path path = root.resolve(file.info().split(" ")[1]);
            Files.createDirectories(path.getParent());
            Files.writeString(path, change.apply(file.code()).replace("mem:birds", "mem:" + name));
        }
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-parameters",
                                "-proc:none",
                                root.resolve(SOURCE).toString()))
                .isZero();
        return root.toString();
    }

    /** Runs each application in turn, since Spring is slow to start only once. Prints why one fails, and then a rule. */
    public static void main(String[] folders) throws Exception {
        for (String application : folders) {
            try (URLClassLoader loader =
                    new URLClassLoader(new URL[] {Path.of(application).toUri().toURL()})) {
                Thread.currentThread().setContextClassLoader(loader);
                loader.loadClass("birds.Birds")
                        .getMethod("main", String[].class)
                        .invoke(null, (Object) new String[0]);
            } catch (InvocationTargetException e) {
                System.out.println(e.getCause());
            }
            System.out.println("----");
        }
    }
}
