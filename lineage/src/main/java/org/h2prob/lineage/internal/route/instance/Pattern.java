package org.h2prob.lineage.internal.route.instance;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2prob.lineage.internal.normal.ColumnClasses;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.plan.Body;
import org.jspecify.annotations.Nullable;

/**
 * A union of conjunctive queries with {@code <>}, over the variables that join or are compared.
 */
final class Pattern {
    final List<Atom> atoms = new ArrayList<>();
    final List<Disjunct> disjuncts = new ArrayList<>();

    /**
     * One atom with its rows.
     *
     * @param bit stands for it among the atoms of its disjunct
     * @param variables the variable of each column, numbered within the disjunct
     * @param classes the {@linkplain ColumnClasses class} of each column
     */
    record Atom(int disjunct, int bit, int[] variables, int[] classes, Table table) {}

    /**
     * One conjunctive query.
     *
     * @param atomsOf for each variable, the bits of the atoms that have it
     * @param partners for each variable, those that it must differ from
     */
    record Disjunct(int allAtoms, int[] atomsOf, int[][] partners) {}

    private Pattern() {}

    /** Returns the pattern of some Boolean rules, or null if they are not conjunctive or far too long. */
    static @Nullable Pattern of(View query, List<Body> bodies) {
        int[][] classes = ColumnClasses.of(query);
        Pattern pattern = new Pattern();
        for (Body body : bodies) {
            if (!body.isConjunctive()
                    || body.tables().isEmpty()
                    || body.tables().size() >= Integer.SIZE
                    || !pattern.add(body, classes[query.rules().indexOf(body.rule())])) {
                return null;
            }
        }
        return pattern;
    }

    int classCount() {
        return atoms.stream()
                        .flatMapToInt(atom -> Arrays.stream(atom.classes))
                        .max()
                        .orElse(-1)
                + 1;
    }

    /** Returns the atoms in groups that have the very same rows, as in a self-join, by their numbers. */
    Collection<IntList> groups() {
        Map<List<Object>, IntList> groups = new LinkedHashMap<>();
        for (int number = 0; number < atoms.size(); number++) {
            Atom atom = atoms.get(number);
            // Arrays are equal only to themselves.
            List<Object> rows = List.of(
                    atom.table.size(),
                    atom.table.labels(),
                    List.<Object>of((Object[]) atom.table.columns()),
                    IntList.of(atom.classes));
            groups.computeIfAbsent(rows, key -> new IntArrayList()).add(number);
        }
        return groups.values();
    }

    long rowCount() {
        return atoms.stream().mapToLong(atom -> atom.table.size()).sum();
    }

    private boolean add(Body body, int[] classes) {
        int[] atomsOf = new int[body.rule().domains().length];
        for (int i = 0; i < body.tables().size(); i++) {
            for (int variable : body.tables().get(i).variables()) {
                atomsOf[variable] |= 1 << i;
            }
        }
        IntList kept = new IntArrayList();
        for (int variable = 0; variable < atomsOf.length; variable++) {
            boolean isCompared = partners(body, variable).findAny().isPresent();
            if (isCompared && atomsOf[variable] == 0) {
                return false;
            }
            if (isCompared || Integer.bitCount(atomsOf[variable]) > 1) {
                kept.add(variable);
            }
        }
        int[][] partners = new int[kept.size()][];
        Arrays.setAll(
                partners, i -> partners(body, kept.getInt(i)).map(kept::indexOf).toArray());
        for (int i = 0; i < body.tables().size(); i++) {
            Table table = body.tables().get(i);
            Table narrow = table.keep(table.variablesWhere(kept::contains));
            int[] variables =
                    Arrays.stream(narrow.variables()).map(kept::indexOf).toArray();
            int[] own = Arrays.stream(narrow.variables())
                    .map(variable -> classes[variable])
                    .toArray();
            atoms.add(new Atom(disjuncts.size(), 1 << i, variables, own, narrow));
        }
        int allAtoms = (int) ((1L << body.tables().size()) - 1);
        return disjuncts.add(
                new Disjunct(allAtoms, kept.intStream().map(v -> atomsOf[v]).toArray(), partners));
    }

    private static IntStream partners(Body body, int variable) {
        return body.pending().stream()
                .map(Goal.Comparison.class::cast)
                .filter(comparison -> comparison.left() == variable || comparison.right() == variable)
                .mapToInt(comparison -> comparison.other(variable));
    }
}
