package org.h2prob.internal.h2.scalar;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.h2.engine.SessionLocal;
import org.h2.expression.ConcatenationOperation;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionList;
import org.h2.expression.ValueExpression;
import org.h2.expression.condition.CompareLike;
import org.h2.expression.condition.ConditionInArray;
import org.h2.expression.condition.ConditionNot;
import org.h2.expression.function.ArrayFunction;
import org.h2.expression.function.CastSpecification;
import org.h2.expression.function.ConcatFunction;
import org.h2.expression.function.StringFunction;
import org.h2.value.Value;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Relationship;
import org.h2prob.rules.internal.lowering.Scalar;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a function of a path and a token does: whether it adds the token to the path, or tests that the path lacks it.
 *
 * <p>Either is described by <em>words</em>: texts in which {@link #PATH} and {@link #TOKEN} stand for the two arguments. An array is a word with nothing else in it.
 *
 * <pre>
 * path || '&gt;' || node                      gives the word PATH&gt;TOKEN
 * path NOT LIKE '%&gt;' || node || '&gt;%'       looks for &gt;TOKEN&gt; in PATH
 * NOT ARRAY_CONTAINS(path, node)           looks for TOKEN in PATH
 * </pre>
 */
public final class PathSyntax {
    /** These are not characters, so no constant should have them. One that does is not read. */
    public static final String PATH = "\uFFFE";

    public static final String TOKEN = "\uFFFF";

    private final SessionLocal session;
    private final Template template;

    /** What each operand of the template stands for. */
    private final List<String> operands;

    private long pathRoom = Long.MAX_VALUE;
    private long tokenRoom = Long.MAX_VALUE;

    /** What a function makes of its words. */
    public enum Use {
        /** It gives the first. */
        VALUE,
        /** It tests that the first is no element of the second. */
        ELEMENT,
        /** It tests that the first is no part of the second. */
        SUBSTRING,
        /** The same, with the wildcards of LIKE. */
        PATTERN
    }

    /**
     * A function's words.
     *
     * @param pathRoom the least length to which a CAST cuts a text with the path in it
     * @param tokenRoom the same for any other text
     */
    public record Words(Use use, String first, String second, long pathRoom, long tokenRoom) {}

    private PathSyntax(Template template, List<String> operands, SessionLocal session) {
        this.template = template;
        this.operands = operands;
        this.session = session;
    }

    /** Returns the word that a function gives, or null if it is not made by concatenation. Takes the position of the path among its arguments. */
    public static @Nullable Words value(Scalar function, int path, SessionLocal session) {
        PathSyntax syntax = of(function, path, session);
        return syntax == null ? null : syntax.words(Use.VALUE, syntax.word(syntax.template.root()), "");
    }

    /** Returns what a test looks for and where, or null unless it holds just if that is not found. */
    public static @Nullable Words absence(Scalar test, int path, SessionLocal session) {
        return occurrence(test, false, path, session);
    }

    private static @Nullable Words occurrence(Scalar test, boolean isFound, int path, SessionLocal session) {
        if (test instanceof Scalar.Call call && call.operator() == Operator.Logic.NOT) {
            return occurrence(call.operands().get(0), !isFound, path, session);
        }
        if (test instanceof Scalar.Call call && call.operator() instanceof Operator.Compare compare) {
            for (int side = 0; side < 2; side++) {
                PathSyntax position = of(call.operands().get(side), path, session);
                PathSyntax bound = of(call.operands().get(1 - side), path, session);
                if (position != null && bound != null && bound.template.root() instanceof ValueExpression constant) {
                    Relationship relationship = compare.relationship();
                    return saysFound(relationship, side == 1, constant.getValue(session), isFound)
                            ? position.search(position.template.root())
                            : null;
                }
            }
            return null;
        }
        PathSyntax syntax = of(test, path, session);
        return syntax == null ? null : syntax.predicate(syntax.template.root(), isFound);
    }

    /** Returns whether comparing a position with a constant says just that something is found, or just that it is not. */
    private static boolean saysFound(Relationship relationship, boolean isMirrored, Value constant, boolean isFound) {
        if (constant.getValueType() != Value.INTEGER && constant.getValueType() != Value.BIGINT) {
            return false;
        }
        long bound = constant.getLong();
        return (bound == 0 || bound == 1)
                && IntStream.rangeClosed(0, 2).allMatch(position -> {
                    int sign = Long.compare(position, bound) * (isMirrored ? -1 : 1);
                    boolean holds =
                            switch (relationship) {
                                case EQUAL, SAME -> sign == 0;
                                case NOT_EQUAL, DISTINCT -> sign != 0;
                                case LESS -> sign < 0;
                                case LESS_OR_EQUAL -> sign <= 0;
                                case GREATER -> sign > 0;
                                case GREATER_OR_EQUAL -> sign >= 0;
                            };
                    return holds == ((position > 0) == isFound);
                });
    }

    private static @Nullable PathSyntax of(Scalar scalar, int path, SessionLocal session) {
        if (!(scalar instanceof Scalar.Call call && call.operator() instanceof Operator.Opaque opaque)) {
            return null;
        }
        if (opaque.meaning() instanceof Meaning.Conversion) {
            return of(call.operands().get(0), path, session);
        }
        List<String> operands = new ArrayList<>();
        for (Scalar operand : call.operands()) {
            if (!(operand instanceof Scalar.Input input)) {
                return null;
            }
            operands.add(input.index() == path ? PATH : TOKEN);
        }
        return opaque.meaning() instanceof Template template ? new PathSyntax(template, operands, session) : null;
    }

    private @Nullable Words predicate(Expression node, boolean isFound) {
        if (node instanceof ConditionNot) {
            return predicate(node.getSubexpression(0), !isFound);
        }
        if (node instanceof ArrayFunction function && function.getName().equals("ARRAY_CONTAINS") && isFound) {
            return words(Use.ELEMENT, word(node.getSubexpression(1)), word(node.getSubexpression(0)));
        }
        if (node instanceof ConditionInArray) {
            boolean all = Fields.isSet(node, "all");
            boolean fits =
                    all != isFound && Relationships.of(node) == (all ? Relationship.NOT_EQUAL : Relationship.EQUAL);
            return fits
                    ? words(Use.ELEMENT, word(Tree.operand(node, "left")), word(Tree.operand(node, "right")))
                    : null;
        }
        if (node instanceof CompareLike
                && Fields.isSet(node, "not") != isFound
                && Fields.find(node, "escape") == null
                && Fields.find(node, "likeType") == CompareLike.LikeType.LIKE) {
            String pattern = word(Tree.operand(node, "right"));
            return pattern == null || !pattern.startsWith("%") || !pattern.endsWith("%") || pattern.length() < 2
                    ? null
                    : words(Use.PATTERN, pattern.substring(1, pattern.length() - 1), word(Tree.operand(node, "left")));
        }
        return null;
    }

    /** H2 makes LOCATE of POSITION and INSTR too. */
    private @Nullable Words search(Expression node) {
        return node instanceof StringFunction function
                        && function.getName().equals("LOCATE")
                        && node.getSubexpressionCount() == 2
                ? words(Use.SUBSTRING, word(node.getSubexpression(0)), word(node.getSubexpression(1)))
                : null;
    }

    private @Nullable Words words(Use use, @Nullable String first, @Nullable String second) {
        return first == null || second == null ? null : new Words(use, first, second, pathRoom, tokenRoom);
    }

    private @Nullable String word(Expression node) {
        int operand = template.operandAt(node);
        if (operand >= 0) {
            return operands.get(operand);
        }
        if (node instanceof ValueExpression constant) {
            Value value = constant.getValue(session);
            return value.getValueType() != Value.VARCHAR
                            || value.getString().contains(PATH)
                            || value.getString().contains(TOKEN)
                    ? null
                    : value.getString();
        }
        if (node instanceof CastSpecification && node.getType().getValueType() == Value.VARCHAR) {
            String word = word(node.getSubexpression(0));
            if (word != null && word.contains(PATH)) {
                pathRoom = Math.min(pathRoom, node.getType().getPrecision());
            } else {
                tokenRoom = Math.min(tokenRoom, node.getType().getPrecision());
            }
            return word;
        }
        boolean joins = node instanceof ConcatenationOperation
                || (node instanceof ConcatFunction function
                        && function.getName().equals("CONCAT"))
                || (node instanceof ExpressionList list && list.isArray());
        StringBuilder word = new StringBuilder();
        for (int i = 0; joins && i < node.getSubexpressionCount(); i++) {
            String piece = word(node.getSubexpression(i));
            joins = piece != null && !(node instanceof ExpressionList && piece.contains(PATH));
            word.append(piece);
        }
        return joins ? word.toString() : null;
    }
}
