package org.h2prob.compiler.internal.format;

import java.io.IOException;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.jspecify.annotations.Nullable;

/** Reads DIMACS CNF as it is found. {@link org.h2prob.compiler.Dimacs} lists the forms. */
public final class DimacsReader {
    private final TokenReader in;
    private final Budget budget;
    private final Cnf.Builder cnf;
    private final DimacsWeights weights;
    private int @Nullable [] shown;
    private int shownCount;
    private long headerLine;
    private int variables;
    private int declaredClauses;
    private int clauses;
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
        if (clauses < declaredClauses) {
            throw in.error("the header declares " + declaredClauses + " clauses, but the file ends after " + clauses);
        }
        weights.finish(variables, headerLine);
        int[] projection = shown == null
                ? null
                : Arrays.stream(shown, 0, shownCount).sorted().distinct().toArray();
        return new Contents(cnf.build(), weights, projection);
    }

    private void header() throws IOException {
        if (headerLine != 0) {
            throw in.error("a second header; the first is on line " + headerLine);
        }
        headerLine = in.line();
        boolean weighted = in.accept("wcnf");
        if (!weighted && !in.accept("cnf")) {
            throw in.expected("'cnf' or 'wcnf'");
        }
        variables = in.nextInt("a number of variables", 0, Cnf.MAX_VARIABLES);
        declaredClauses = in.nextInt("a number of clauses", 0, Integer.MAX_VALUE);
        cnf.declareVariables(variables);
        if (weighted) {
            if (in.hasToken()) {
                throw in.error("a header with a top weight is for MaxSAT, and such files are not read");
            }
            weights.expectLiteralWeights();
        }
        in.endLine();
    }

    private void comment() throws IOException {
        if (in.accept("weights")) {
            weights.readList();
        } else if (in.accept("p")) {
            if (in.accept("weight")) {
                weights.readCompetitionLine();
            } else if (in.accept("show")) {
                show();
            }
        }
    }

    private void show() throws IOException {
        if (headerLine == 0) {
            throw in.error("'c p show' comes before the header");
        }
        int[] found = shown == null ? new int[16] : shown;
        while (in.hasToken() && !in.accept("0")) {
            found = budget.grow(found, shownCount + 1L);
            found[shownCount++] = in.nextInt("a variable", 1, variables) - 1;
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
            if (clauses == declaredClauses) {
                throw in.error("the header declares " + declaredClauses + " clauses, but there are more");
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
