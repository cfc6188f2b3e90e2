package org.h2prob.tests.cases;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.util.List;
import java.util.stream.Stream;
import org.h2prob.tests.Folders;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the case files, each step as a test. {@code -Dcases=ucq,sql} picks files by name. */
class CaseFilesTest {
    @TestFactory
    Stream<DynamicNode> cases() {
        String names = System.getProperty("cases", ".*").replace(',', '|');
        return CaseFile.readAll(Folders.CASES).stream()
                .filter(file -> file.name().matches(names))
                .map(CaseFilesTest::tests);
    }

    private static DynamicNode tests(CaseFile file) {
        if (!file.isRunnable()) {
            return DynamicTest.dynamicTest(file.name(), () -> Assumptions.abort("Needs -Ddata=FOLDER"));
        }
        return DynamicContainer.dynamicContainer(
                file.name(), file.scripts().stream().map(CaseFilesTest::tests));
    }

    private static DynamicNode tests(List<Step> script) {
        Session session = assertDoesNotThrow(Session::inMemory);
        Stream<DynamicTest> steps = script.stream()
                .map(step -> DynamicTest.dynamicTest(step.place(), () -> step.run(session)))
                .onClose(() -> assertDoesNotThrow(session::close));
        return DynamicContainer.dynamicContainer(script.get(0).place(), steps);
    }
}
