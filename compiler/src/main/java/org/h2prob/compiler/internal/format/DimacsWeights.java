package org.h2prob.compiler.internal.format;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.FormatException;
import org.jspecify.annotations.Nullable;

/** The weights of literals in a DIMACS file. Only those that it gives take memory. */
public final class DimacsWeights {
    private static final long BYTES_PER_WEIGHT = 200;
    private static final BigDecimal HALF = new BigDecimal("0.5");

    private enum Form {
        NONE,
        /** {@code c p weight LITERAL WEIGHT 0}. */
        COMPETITION,
        /** {@code w LITERAL WEIGHT}: Cachet's, or that of the competition of 2020. */
        W_LINES,
        /** {@code c weights} and two for each variable. */
        MINIC2D
    }

    private record Entry(BigDecimal weight, long line) {}

    private final TokenReader in;
    private final Budget budget;
    private final Map<Integer, Entry> entries = new LinkedHashMap<>();
    private Form form = Form.NONE;
    private boolean wcnfHeader;
    private boolean negativeLiterals;
    private boolean closingZeros;
    private boolean cachet;

    /** The first line with a fraction that no decimal of 34 digits equals, or 0. */
    private long roundedLine;

    DimacsWeights(TokenReader in, Budget budget) {
        this.in = in;
        this.budget = budget;
    }

    public boolean isPresent() {
        return form != Form.NONE;
    }

    /** Returns the weight of a literal of a {@link Cnf}, given or implied. */
    public BigDecimal of(int literal) {
        Entry own = entries.get(literal);
        Entry opposite = entries.get(Cnf.not(literal));
        Entry given = own != null ? own : opposite;
        if (given == null) {
            return cachet ? HALF : BigDecimal.ONE;
        }
        if (cachet && given.weight.signum() < 0) {
            return BigDecimal.ONE;
        }
        if (own != null) {
            return own.weight;
        }
        return (form == Form.W_LINES && !cachet) || !isProbability(given.weight)
                ? BigDecimal.ONE
                : BigDecimal.ONE.subtract(given.weight);
    }

    void expectLiteralWeights() {
        wcnfHeader = true;
    }

    void readCompetitionLine() throws IOException {
        readLiteralAndWeight(Form.COMPETITION);
    }

    void readWeightLine() throws IOException {
        readLiteralAndWeight(Form.W_LINES);
    }

    /** Reads miniC2D's list. A comment that merely starts with the word "weights" has no number after it. */
    void readList() throws IOException {
        if (in.peek().matches("[-+]?\\.?[0-9].*")) {
            use(Form.MINIC2D);
            while (in.hasToken()) {
                put(entries.size(), weight());
            }
        }
    }

    /** Checks the weights, which may have come before the header. */
    void finish(int variables, long headerLine) throws FormatException {
        if (wcnfHeader && form == Form.NONE) {
            throw in.error(
                    headerLine, "'p wcnf' with no weights of literals is for MaxSAT, and such files are not read");
        }
        cachet = form == Form.W_LINES && !wcnfHeader && !negativeLiterals;
        for (Map.Entry<Integer, Entry> given : entries.entrySet()) {
            String fault = fault(given.getKey(), given.getValue().weight, variables);
            if (fault != null) {
                throw in.error(given.getValue().line, fault);
            }
        }
        entries.entrySet().stream()
                .filter(given -> form == Form.COMPETITION
                        && !isProbability(given.getValue().weight)
                        && !entries.containsKey(Cnf.not(given.getKey())))
                .findFirst()
                .ifPresent(given -> in.warn(
                        given.getValue().line,
                        "where one literal has a weight outside 0 to 1 and its opposite has none, that is taken as 1"));
        if (roundedLine != 0 && !cachet && entries.values().stream().anyMatch(given -> given.weight.signum() < 0)) {
            in.warn(
                    roundedLine,
                    "fractions are rounded to 34 digits, so terms that should cancel may leave a tiny remainder");
        }
    }

    private static boolean isProbability(BigDecimal weight) {
        return weight.signum() >= 0 && weight.compareTo(BigDecimal.ONE) <= 0;
    }

    private @Nullable String fault(int literal, BigDecimal weight, int variables) {

        boolean alone = !entries.containsKey(Cnf.not(literal));
        if (form == Form.MINIC2D && entries.size() != 2 * variables) {
            return "expected " + 2 * variables + " weights, two for each variable, found " + entries.size();
        }
        if (Cnf.variable(literal) >= variables) {
            return "a weight for variable " + (Cnf.variable(literal) + 1) + ", but there are only " + variables;
        }
        if (alone && !isInRange(of(Cnf.not(literal)))) {
            return "the weight of the opposite literal, 1 - w, is outside the range of a double";
        }
        if (cachet && closingZeros) {
            return "the weight of the opposite literal is ambiguous: for 1 - w leave out the closing 0, and for 1"
                    + " write 'p wcnf' in the header";
        }
        if (cachet) {
            return isProbability(weight) || weight.compareTo(BigDecimal.ONE.negate()) == 0
                    ? null
                    : "a weight in Cachet's form must be from 0 to 1, or -1";
        }

        return form == Form.W_LINES && alone && !wcnfHeader
                ? "the opposite literal has no weight: give it one, or write 'p wcnf' in the header to make it 1"
                : null;
    }

    private void readLiteralAndWeight(Form used) throws IOException {
        use(used);
        int literal = in.nextInt("a literal", -Cnf.MAX_VARIABLES, Cnf.MAX_VARIABLES);
        if (literal == 0) {
            throw in.error("0 is not a literal, and cannot have a weight");
        }
        negativeLiterals |= literal < 0;
        put(DimacsReader.literal(literal), weight());
        closingZeros |= in.accept("0");
        in.endLine();
    }

    private void use(Form used) throws FormatException {
        if (form != Form.NONE && form != used) {
            throw in.error("this weight is in another form than the earlier ones");
        }
        form = used;
    }

    private void put(int literal, BigDecimal weight) throws FormatException {
        budget.reserve(BYTES_PER_WEIGHT + weight.precision());
        Entry earlier = entries.putIfAbsent(literal, new Entry(weight, in.line()));
        if (earlier != null && earlier.weight.compareTo(weight) != 0) {
            throw in.error("this literal has another weight on line " + earlier.line);
        }
    }

    /** Reads a decimal or a fraction. It stays a decimal until it is used, so that 1 - w loses no digits. */
    private BigDecimal weight() throws IOException {
        String text = in.next("a weight");
        BigDecimal weight;
        try {
            int slash = text.indexOf('/');
            weight = slash < 0
                    ? new BigDecimal(text)
                    : quotient(new BigDecimal(text.substring(0, slash)), new BigDecimal(text.substring(slash + 1)));
        } catch (NumberFormatException | ArithmeticException e) {
            throw in.error("expected a weight such as 0.25, 1e-3 or 1/4, found " + TokenReader.quote(text));
        }
        if (!isInRange(weight)) {
            throw in.error("the weight " + TokenReader.quote(text) + " is outside the range of a double");
        }
        return weight.signum() == 0 ? BigDecimal.ZERO : weight;
    }

    private BigDecimal quotient(BigDecimal numerator, BigDecimal denominator) {
        BigDecimal quotient = numerator.divide(denominator, MathContext.DECIMAL128);
        if (roundedLine == 0 && quotient.multiply(denominator).compareTo(numerator) != 0) {
            roundedLine = in.line();
        }
        return quotient;
    }

    private static boolean isInRange(BigDecimal weight) {
        double size = Math.abs(weight.doubleValue());
        return weight.signum() == 0 || (size >= Double.MIN_NORMAL && size <= Double.MAX_VALUE);
    }
}
