package org.h2prob.internal.h2.group;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.h2.command.Prepared;
import org.h2.command.query.Select;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.Parameter;
import org.h2.expression.analysis.DataAnalysisOperation;
import org.h2.table.TableFilter;
import org.h2.util.HasSQL;
import org.h2.value.Value;
import org.h2.value.ValueNull;
import org.h2.value.ValueRow;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.tree.Tree;
import org.jspecify.annotations.Nullable;

/** A SELECT of the running statement that calls {@code PROB()}. */
public final class GroupedSelect {
    final Prepared statement;

    final Select select;
    final List<Expression> keys;

    private final List<Parameter> parameters = new ArrayList<>();
    private final CurrentGroup current;

    private GroupedSelect(Select select, Prepared statement) {
        this.select = select;
        this.statement = statement;
        this.keys = Tree.groupKeys(select);
        this.current = new CurrentGroup(select, keys);
        if (statement.getParameters() != null) {
            parameters.addAll(statement.getParameters());
        }
        // To a derived table H2 adds parameters of its own, for the conditions that it pushes in from outside.
        if (select.getParameters() != null) {
            parameters.addAll(select.getParameters());
        }
    }

    /** Returns every SELECT of the session's running statement that calls {@code PROB()}. There is at least one. */
    public static List<GroupedSelect> inStatement(SessionLocal session) {
        List<GroupedSelect> found = new ArrayList<>();
        if (RunningTree.of(session) instanceof Prepared statement) {
            for (Object node : RunningTree.all(statement)) {
                if (node instanceof Select select && RunningTree.hasBareCall(select)) {
                    found.add(new GroupedSelect(select, statement));
                } else if (node instanceof Prepared && RunningTree.hasBareCall(node)) {
                    throw misplaced();
                }
            }
        }
        if (found.isEmpty()) {
            throw misplaced();
        }
        return found;
    }

    private static Problem.Raised misplaced() {
        return Problem.UNSUPPORTED.error("PROB() with no argument needs a SELECT with GROUP BY around it, and no lazy"
                + " execution. Anywhere else, give it the query as text: PROB('SELECT ...')");
    }

    /** Returns whether H2 may be at one of this SELECT's groups. */
    public boolean mayBeCalling() {
        return current.exists();
    }

    /** Returns the key of the group that H2 is at. */
    public ValueRow currentKey() {
        ValueRow key = current.key();
        if (key == null) {
            throw refusal("cannot tell which group H2 is at in this statement");
        }
        return key;
    }

    /** Says that the SELECT has started again with other {@link #values}. */
    public void restarted() {
        current.forget();
    }

    /** Returns the query whose answers are the keys of the groups. With no key, it has one constant column. */
    public QueryText query(Value[] values) {
        return new GroupQuery(this).exact(values);
    }

    /** Returns whether there is a key, and not just the one group of {@code GROUP BY ()}. */
    public boolean hasKey() {
        return !keys.isEmpty();
    }

    /** Returns the values of an answer as H2 has them in a key. An ENUM comes as its label, which sorts differently. */
    public Value[] typed(Value[] answer) {
        Value[] key = answer.clone();
        for (int i = 0; i < key.length; i++) {
            if (keys.get(i).getType().getValueType() == Value.ENUM) {
                key[i] = key[i].convertTo(keys.get(i).getType(), select.getSession());
            }
        }
        return key;
    }

    /** Returns the values of {@code ?1}, {@code ?2} and so on as they are now. There may be more than the query has. */
    public Value[] values() {
        int last = parameters.stream()
                .filter(Objects::nonNull)
                .mapToInt(Parameter::getIndex)
                .max()
                .orElse(-1);
        Value[] values = new Value[last + 1];
        Arrays.fill(values, ValueNull.INSTANCE);
        for (Parameter parameter : parameters) {
            if (parameter != null && parameter.isValueSet()) {
                values[parameter.getIndex()] = parameter.getParamValue();
            }
        }
        return values;
    }

    /** Returns the parts that make the groups: the keys, the tables and the condition. */
    List<Object> sources() {
        List<Object> sources = new ArrayList<>(keys);
        sources.addAll(Fields.list(select, "filters", TableFilter.class));
        if (select.getCondition() != null) {
            sources.add(select.getCondition());
        }
        return sources;
    }

    /** Returns all nodes of the {@link #sources}, with those of the views that they read. */
    List<Object> sourceNodes() {
        return sources().stream()
                .flatMap(source -> RunningTree.all(source).stream())
                .toList();
    }

    /** Returns the error for a statement of which {@code PROB()} must say this, with the call to write instead. */
    public Problem.Raised refusal(String predicate) {
        List<Expression> columns = new ArrayList<>(keys);
        if (!select.isGroupQuery()) {
            Tree.selected(select).stream()
                    .map(Expression::getNonAliasExpression)
                    .forEach(columns::add);
        }
        List<DataAnalysisOperation> aggregates = Tree.own(select, DataAnalysisOperation.class).stream()
                .filter(DataAnalysisOperation::isAggregate)
                .toList();
        Expression having = plainHaving();
        columns.addAll(aggregates);
        if (having != null) {
            columns.removeAll(Tree.own(having, DataAnalysisOperation.class));
        }
        columns.removeIf(RunningTree::hasBareCall);
        int flags = HasSQL.QUOTE_ONLY_WHEN_REQUIRED;
        String instead = new GroupQuery(this).write(columns, flags)
                + ((aggregates.isEmpty() && having == null) || keys.isEmpty()
                        ? ""
                        : " GROUP BY " + GroupQuery.list(keys, flags))
                + (having == null ? "" : " HAVING " + having.getSQL(flags, Expression.WITHOUT_PARENTHESES));
        return Problem.UNSUPPORTED.error("PROB() " + predicate + ". Write SELECT * FROM PROB_ANSWERS($$"
                + instead.replaceAll("\\s*\\n\\s*", " ") + "$$)");
    }

    /** Returns the HAVING condition, or null if there is none or if it calls {@code PROB()}. */
    private @Nullable Expression plainHaving() {
        int position = Fields.get(select, "havingIndex", Integer.class);
        Expression having = position < 0 ? null : select.getExpressions().get(position);
        return having == null || RunningTree.hasBareCall(having) ? null : having;
    }
}
