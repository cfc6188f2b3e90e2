package org.h2prob.compiler.internal.format;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.FormatException;
import org.jspecify.annotations.Nullable;

/** Reads DIMACS CNF as it is found. {@link org.h2prob.compiler.Dimacs} lists the forms. */
public final class DimacsReader {
    /** A header has a "w" for weights, and a "p" for a projection. */
    private static final Set<String> KINDS = Set.of("cnf", "wcnf", "pcnf", "wpcnf", "pwcnf");

    private final TokenReader in;
    private final Budget budget;
    private final Cnf.Builder cnf;
    private final DimacsWeights weights;
    private int @Nullable [] shown;
    private int shownCount;

    /** The largest variable that is shown, from 1, and its line. It may come before the header. */
    private int largestShown;

    private long largestShownLine;

    /** The first line that names an independent support, and the first that promises a projection, or 0. */
    private long supportLine;

    private long projectionLine;
    private long headerLine;
    private int variables;
    private int declaredClauses;
    private long clauses;
    private int[] clause = new int[16];
    private int length;

    /** Whether the file stops right after a literal, where it may have been cut. */
    private boolean cutShort;

    /**
     * What a file holds.
     *
     * @param shown the variables of a projected count, if it asks for one
     */
    public record Contents(Cnf cnf, DimacsWeights weights, int @Nullable [] shown) {}

    private DimacsReader(TokenReader in, Budget budget) {
        this.in = in;
        this.budget = budget;
        cnf = Cnf.builder(budget);
        weights = new DimacsWeights(in, budget);
    }

    public static Contents read(TokenReader in, Budget budget) throws IOException {
        return new DimacsReader(in, budget).read();
    }

    private Contents read() throws IOException {
        while (in.nextLine() && in.peekChar() != '%') {
            if (in.accept("c")) {
                comment();
            } else if (in.accept("p")) {
                header();
            } else if (in.accept("w")) {
                weights.readWeightLine();
            } else if (in.accept("vp")) {
                show();
            } else if (Character.toLowerCase(in.peekChar()) != 'c') {
                literals();
            }
        }
        if (headerLine == 0) {
            throw in.error("the header 'p cnf VARIABLES CLAUSES' is missing");
        }
        if (length > 0) {
            if (cutShort) {
                throw in.error("the last clause does not end with 0, so the file may be cut short");
            }
            endClause();
        }
        if (clauses != declaredClauses) {
            in.warn(
                    headerLine,
                    "the header declares " + declaredClauses + " clauses, but the file has " + clauses
                            + (clauses < declaredClauses ? ", so it may be cut short" : ", and all are read"));
        }
        checkProjection();
        weights.finish(variables, headerLine);
        int[] projection = shown == null
                ? null
                : Arrays.stream(shown, 0, shownCount).sorted().distinct().toArray();
        return new Contents(cnf.build(), weights, projection);
    }

    private void checkProjection() throws FormatException {
        if (largestShown > variables) {
            throw in.error(
                    largestShownLine, "expected a variable from 1 to " + variables + ", found '" + largestShown + "'");
        }
        if (shown == null && supportLine != 0) {
            in.warn(
                    supportLine,
                    "'c ind' is ignored, and all variables count. To project onto these, write 'c p show'");
        } else if (shown == null && projectionLine != 0) {
            in.warn(
                    projectionLine,
                    "a projection is announced, but no 'c p show' line follows, so all variables count");
        }
    }

    private void header() throws IOException {
        if (headerLine != 0) {
            throw in.error("a second header; the first is on line " + headerLine);
        }
        headerLine = in.line();
        String kind = in.peek().toLowerCase(Locale.ROOT);
        if (!KINDS.contains(kind) || !in.accept(kind)) {
            throw in.expected("'cnf', 'wcnf' or 'pcnf'");
        }
        if (kind.contains("p")) {
            projectionLine = headerLine;
        }
        variables = in.nextInt("a number of variables", 0, Cnf.MAX_VARIABLES);
        declaredClauses = in.nextInt("a number of clauses", 0, Integer.MAX_VALUE);
        cnf.declareVariables(variables);
        if (kind.contains("w")) {
            if (kind.equals("wcnf") && in.hasToken()) {
                throw in.error("a header with a top weight is for MaxSAT, and such files are not read");
            }
            weights.expectLiteralWeights();
        }
        if (in.hasToken()) {
            in.nextInt("the end of the line, or a number of shown variables", 0, variables);
        }
        in.endLine();
    }

    private void comment() throws IOException {
        if (in.accept("weights")) {
            weights.readList();
        } else if (in.accept("ind")) {
            supportLine = supportLine == 0 && Character.isDigit(in.peekChar()) ? in.line() : supportLine;
        } else if (in.accept("t")) {
            projectionLine = in.accept("pmc") || in.accept("pwmc") ? in.line() : projectionLine;
        } else if (in.accept("p")) {
            if (in.accept("weight")) {
                weights.readCompetitionLine();
            } else if (in.accept("show")) {
                show();
            }
        }
    }

    private void show() throws IOException {

        int[] found = shown == null ? new int[16] : shown;
        while (in.hasToken() && !in.accept("0")) {
            found = budget.grow(found, shownCount + 1L);
            int variable = in.nextInt("a variable", 1, headerLine == 0 ? Cnf.MAX_VARIABLES : variables);
            found[shownCount++] = variable - 1;
            if (variable > largestShown) {
                largestShown = variable;
                largestShownLine = in.line();
            }
        }
        in.endLine();
        shown = found;
    }

    private void literals() throws IOException {
        if (headerLine == 0) {
            throw in.expected("the header 'p cnf VARIABLES CLAUSES'");
        }
        while (in.hasToken()) {
            if (length == 0 && Character.toLowerCase(in.peekChar()) == 'c') {
                return;
            }
            int literal = in.nextInt("a literal", -variables, variables);
            if (literal == 0 && length == 0 && clauses >= declaredClauses) {
                throw in.error("a 0 with no literal follows the last declared clause. Remove it, or if it is meant as"
                        + " the empty clause, count it in the header");
            }
            if (literal == 0) {
                endClause();
            } else {
                clause = budget.grow(clause, length + 1L);
                clause[length++] = literal(literal);
            }
        }
        cutShort = in.atEndOfFile();
    }

    private void endClause() {
        cnf.addRange(clause, 0, length);
        length = 0;
        clauses++;
    }

    static int literal(int signed) {
        return signed > 0 ? Cnf.positive(signed - 1) : Cnf.negative(-signed - 1);
    }
}
