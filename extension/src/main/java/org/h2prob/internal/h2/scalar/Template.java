package org.h2prob.internal.h2.scalar;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.ExpressionVisitor;
import org.h2.expression.ValueExpression;
import org.h2.table.Column;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.util.HasSQL;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * An expression of the user's, as H2 has parsed it, with holes for its operands.
 *
 * <p>For {@code UPPER(a.name) || b.suffix} the operands are the two columns. To evaluate it on other rows, such as those
 * of a table under a view, we fill the holes and ask H2's own object for its value.
 */
public final class Template implements Meaning {
    /** No text of the user's has this in it. */
    private static final String MARKER = "h2prob" + UUID.randomUUID().toString().replace("-", "") + '_';

    private static final String SEPARATOR = "\0";

    private final Expression root;
    private final TypeInfo type;
    private final List<Expression> originals;
    private final Hole[] holes;
    private final List<String> texts = new ArrayList<>();
    private final List<Integer> slots = new ArrayList<>();

    /** What can differ between two expressions of one text: the class and type of each node, and the tables read. */
    private final List<Object> fingerprint = new ArrayList<>();

    /** Makes the templates of one query. H2 shares nodes between expressions, so they have to share holes. */
    public static final class Factory {
        private final SessionLocal session;
        private final IdentityHashMap<Expression, Hole> holes = new IdentityHashMap<>();

        public Factory(SessionLocal session) {
            this.session = session;
        }

        /** Returns the template with holes at some nodes below the root. H2's tree is changed only at its first use. */
        public Template of(Expression root, TypeInfo type, List<Expression> operands) {
            return new Template(
                    root,
                    type,
                    operands,
                    operands.stream()
                            .map(operand -> holes.computeIfAbsent(operand, key -> new Hole(operand, session)))
                            .toArray(Hole[]::new));
        }
    }

    /** Compares a table by identity, since H2 takes all derived tables for equal. */
    private record TableRead(Table table) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof TableRead read && Tree.same(table, read.table);
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(table);
        }
    }

    private boolean open;

    private Template(Expression root, TypeInfo type, List<Expression> originals, Hole[] holes) {
        this.root = root;
        this.type = type;
        this.originals = originals;
        this.holes = holes;
        Deque<Runnable> undo = new ArrayDeque<>();
        try {
            describe(undo);
        } finally {
            undo.forEach(Runnable::run);
        }
    }

    /** Has H2 write the expression while each operand goes by a name that no other text has. */
    private void describe(Deque<Runnable> undo) {
        List<String> written = new ArrayList<>();
        for (int i = 0; i < holes.length; i++) {
            holes[i].name = MARKER + i + '_';
            if (originals.get(i) instanceof ExpressionColumn reference) {
                undo.push(point(reference, new Column(holes[i].name, reference.getType()), null));
                written.add(sql(reference));
            } else {
                written.add(holes[i].name);
            }
        }
        IdentityHashMap<Object, Object> subqueries = subqueryHoles();
        undo.push(Tree.replace(root, subqueries));
        String text = sql(root);
        for (int i = 0; i < holes.length; i++) {
            text = text.replace(written.get(i), SEPARATOR + i + SEPARATOR);
        }
        // H2 escapes control characters in all that it writes.
        String[] pieces = text.split(SEPARATOR, -1);
        for (int i = 0; i < pieces.length; i += 2) {
            texts.add(pieces[i]);
            if (i + 1 < pieces.length) {
                slots.add(Integer.parseInt(pieces[i + 1]));
            }
        }
        Tree.walk(root, node -> {
            fingerprint.add(node.getClass());
            if (node instanceof Expression expression && expression.getType() != null) {
                fingerprint.add(expression.getType());
            } else if (node instanceof TableFilter filter) {
                fingerprint.add(new TableRead(filter.getTable()));
            }
            return !(node instanceof Hole);
        });
    }

    private IdentityHashMap<Object, Object> subqueryHoles() {
        IdentityHashMap<Object, Object> replacements = new IdentityHashMap<>();
        for (int i = 0; i < holes.length; i++) {
            if (!(originals.get(i) instanceof ExpressionColumn)) {
                replacements.put(originals.get(i), holes[i]);
            }
        }
        return replacements;
    }

    Expression root() {
        return root;
    }

    /** Returns the operand that a node of the tree stands for, or a negative number. */
    int operandAt(Expression node) {
        return IntStream.range(0, holes.length)
                .filter(i -> node.equals(originals.get(i)) || node.equals(holes[i]))
                .findFirst()
                .orElse(-1);
    }

    /** Returns the operator that stands for this expression in the algebra. */
    public Operator operator(ValueType valueType) {
        return new Operator.Opaque(this, texts, slots, valueType);
    }

    @Override
    public Expression apply(Expression[] operands) {
        if (!open) {
            open = true;
            for (int i = 0; i < holes.length; i++) {
                if (originals.get(i) instanceof ExpressionColumn reference) {
                    point(reference, reference.getColumn(), holes[i]);
                }
            }
            Tree.replace(root, subqueryHoles());
        }
        return root instanceof ValueExpression ? root : new Filled(operands);
    }

    /** The template with operands for its holes. */
    private final class Filled extends Computed {
        /** The tree of a query is searched by reflection, which has to find the subqueries in here too. */
        private final Expression whole = root;

        Filled(Expression[] operands) {
            super(type, operands, evaluation(operands));
        }

        @Override
        public boolean isEverything(ExpressionVisitor visitor) {
            return operands.length == 0 ? whole.isEverything(visitor) : super.isEverything(visitor);
        }

        /** Lets H2 find the index for a condition such as {@code a BETWEEN 1 AND ?}, if it reads bare columns. */
        @Override
        public void createIndexConditions(SessionLocal session, TableFilter filter) {
            Deque<Runnable> undo = new ArrayDeque<>();
            try {
                for (int i = 0; i < operands.length; i++) {
                    if (!(operands[i] instanceof ExpressionColumn bare
                            && originals.get(i) instanceof ExpressionColumn reference)) {
                        return;
                    }
                    undo.push(point(reference, bare.getColumn(), filter));
                }
                whole.createIndexConditions(session, filter);
            } finally {
                undo.forEach(Runnable::run);
            }
        }
    }

    /** An operand may use this same template, as in {@code (x + 1) + 1} through a view, so the holes are put back. */
    private Function<SessionLocal, Value> evaluation(Expression[] operands) {
        Expression[] saved = new Expression[operands.length];
        return session -> {
            for (int i = 0; i < operands.length; i++) {
                saved[i] = holes[i].operand;
                holes[i].operand = operands[i];
            }
            Value value = root.getValue(session);
            for (int i = operands.length - 1; i >= 0; i--) {
                holes[i].operand = saved[i];
            }
            return value;
        };
    }

    /** Makes a reference read another column, and returns how to undo that. */
    static Runnable point(ExpressionColumn reference, Column column, @Nullable Object resolver) {
        Column oldColumn = reference.getColumn();
        Object oldResolver = Fields.find(reference, "columnResolver");
        Fields.set(reference, "column", column);
        Fields.set(reference, "columnResolver", resolver);
        return () -> point(reference, oldColumn, oldResolver);
    }

    private static String sql(Expression expression) {
        return expression.getSQL(HasSQL.DEFAULT_SQL_FLAGS, Expression.WITHOUT_PARENTHESES);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Template template
                && texts.equals(template.texts)
                && slots.equals(template.slots)
                && fingerprint.equals(template.fingerprint);
    }

    @Override
    public int hashCode() {
        return texts.hashCode();
    }
}
