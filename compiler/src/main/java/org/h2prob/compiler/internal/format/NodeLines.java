package org.h2prob.compiler.internal.format;

import java.io.IOException;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.nnf.Nnf;

/** What the circuit formats share: comments, a header, and nodes that have any numbers for names. */
final class NodeLines {
    private final TokenReader in;

    /** The names of the nodes, in the order of their lines. It is hashed, so a huge name costs nothing. */
    private final SequenceTable names;

    NodeLines(TokenReader in, Budget budget) {
        this.in = in;
        names = new SequenceTable(budget);
    }

    /** Moves to the next line that is no comment. Returns false at the end of the file. */
    static boolean advance(TokenReader in) throws IOException {
        while (in.nextLine()) {
            if (!isComment(in)) {
                return true;
            }
        }
        return false;
    }

    /** Moves to the first line that is no comment, unless whoever told the format by it is there already. */
    static void start(TokenReader in) throws IOException {
        if (!in.hasStarted() || !in.hasToken() || isComment(in)) {
            advance(in);
        }
    }

    private static boolean isComment(TokenReader in) throws IOException {
        return in.peekChar() == 'c' || in.peekChar() == 'C';
    }

    /** Reads a signed variable, and returns it as a node of an {@link Nnf}. */
    static int literal(TokenReader in, int maxVariable) throws IOException {
        int literal = in.nextInt("a literal", -maxVariable, maxVariable);
        if (literal == 0) {
            throw in.error("0 is not a literal");
        }
        return Nnf.literal(Math.abs(literal) - 1, literal > 0);
    }

    /** Returns a literal of an {@link Nnf} as a signed variable. */
    static int signed(int literal) {
        return (Nnf.variable(literal) + 1) * (Nnf.isPositive(literal) ? 1 : -1);
    }

    void header(String word) throws IOException {
        start(in);
        if (!in.accept(word)) {
            throw in.expected("the header '" + word + "'");
        }
    }

    /** Moves to the next of as many nodes as the header promised. Returns false after the last. */
    boolean next(int count) throws IOException {
        boolean found = advance(in);
        if (found && names.size() == count) {
            throw in.error("there are more nodes than the " + count + " of the header");
        }
        if (!found && names.size() < count) {
            throw in.error("the file ends after " + names.size() + " of the " + count + " nodes of the header");
        }
        return found;
    }

    /** Reads the name of a new node, and returns how many came before it. */
    int define() throws IOException {
        int name = in.nextInt("the number of a node", 0, Integer.MAX_VALUE);
        int count = names.size();
        if (names.intern(name, 0) < count) {
            throw in.error("node " + name + " is defined twice");
        }
        return count;
    }

    /** Reads the name of a node that is defined, and returns what {@link #define} did for it. */
    int anyReference() throws IOException {
        return reference(names.size());
    }

    /** As {@link #anyReference}, for a node that was defined before the current one. */
    int reference() throws IOException {
        return reference(names.size() - 1);
    }

    private int reference(int count) throws IOException {
        int name = in.nextInt("the number of a node", 0, Integer.MAX_VALUE);
        int node = names.intern(name, 0);
        if (node >= count) {
            throw in.error("node " + name + " is not defined above this line");
        }
        return node;
    }

    int name(int node) {
        return names.get(node, 0);
    }
}
