package org.h2prob.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The layers that docs/architecture.md describes. */
class LayeringTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location -> !location.contains("org/h2prob/tests/")
                    && !location.contains("test-classes")
                    && !location.contains("-test/"))
            .importPackages("org.h2prob");

    /** Each may use only those before it. */
    private static final List<String> COMPILER = List.of(
            "base",
            "planner",
            "graph",
            "nnf",
            "circuit",
            "cone",
            "program",
            "tables",
            "questions",
            "sums",
            "estimate",
            "solve",
            "search");

    private static final List<String> LINEAGE =
            List.of("query", "data", "normal", "relation", "aggregate", "method", "route", "worlds");

    @Test
    void theCoreOfTheCompilerIsLayered() {
        assertLayered("org.h2prob.compiler.internal.", COMPILER);
    }

    @Test
    void theLineageModuleIsLayered() {
        assertLayered("org.h2prob.lineage.internal.", LINEAGE);
        noClasses()
                .that()
                .resideInAPackage("org.h2prob.lineage.internal.*..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.h2prob.lineage.internal")
                .check(PRODUCT);
        slices().matching("org.h2prob.lineage.internal.route.(*)..")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    @Test
    void thePlannerKnowsNoMethodAndTheMethodsKnowNoPlanner() {
        classes()
                .that()
                .resideInAPackage("..internal.planner")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "java..", "org.jspecify..", "org.h2prob.compiler", "..internal.base", "..internal.planner")
                .check(PRODUCT);
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..graph",
                        "..circuit",
                        "..cone",
                        "..program",
                        "..tables",
                        "..questions",
                        "..relation",
                        "..route.plan",
                        "..route.instance")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..internal.planner")
                .check(PRODUCT);
    }

    @Test
    void nothingInTheProductUsesTheTools() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..tools..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.h2prob.internal.tools..")
                .check(PRODUCT);
    }

    @Test
    void noTwoFilesHaveOneName() {
        assertThat(PRODUCT.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.endsWith("-info"))
                        .collect(Collectors.toList()))
                .doesNotHaveDuplicates();
    }

    /** No package of the list may use a later one, or one that is not in the list. */
    private static void assertLayered(String prefix, List<String> layers) {
        for (int layer = 0; layer < layers.size(); layer++) {
            String[] allowed = layers.subList(0, layer + 1).stream()
                    .map(name -> prefix + name + "..")
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(prefix + layers.get(layer) + "..")
                    .should()
                    .dependOnClassesThat(JavaClass.Predicates.resideInAPackage(prefix + "*..")
                            .and(JavaClass.Predicates.resideOutsideOfPackages(allowed)))
                    .check(PRODUCT);
        }
    }
}
