package org.h2prob.compiler.internal.sums;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.circuit.Distribution;

/**
 * Makes the {@link SumCircuit} of some literals of a lineage.
 *
 * <p>Terms that share no row are independent, and make a product. Where all terms of a component need one row, as the
 * items of an order do, they are a mixture: that row is absent, or it is present and the rest falls apart again. That
 * takes linear time and does every hierarchical join. Whatever else hangs together goes to {@link BucketElimination}.
 *
 * <pre>
 * terms    o ∧ a,  o ∧ b,  c
 * circuit  product(mixture(P(o): product(a, b), 1 − P(o): nothing), c)
 * </pre>
 */
public final class Factoriser {

    /** A term that is less likely is no leaf, since the product of its atoms could underflow. */
    private static final double LEAST_PRODUCT = 1e-290;

    private final TermCone cone;
    private final SumCircuit result;
    private final Budget budget;

    /** Takes a circuit whose variables are the facts. The budget holds what is kept from one sum to the next. */
    public Factoriser(Circuit circuit, Distribution facts, Budget budget) {
        this.budget = budget;
        cone = new TermCone(circuit, facts, budget);
        result = new SumCircuit(budget);
    }

    /**
     * Returns the circuit whose term i is literal i. It is good until the next call.
     *
     * @throws TooWideException if the terms depend on each other in too many ways
     */
    public SumCircuit factorise(int[] literals, int count) {
        result.clear();
        if (loadPrivate(literals, count)) {
            for (int term = 0; term < count; term++) {
                int literal = cone.local(literals[term]);
                result.addLeaf(term, cone.probability(literal), cone.probability(Circuit.not(literal)));
            }
            result.endProduct();
            return result;
        }
        try (Budget scope = budget.scope()) {
            Conjunctions terms = new Conjunctions(cone, literals, count, scope);
            new Search(terms, scope)
                    .product(IntStream.range(0, count)
                            .filter(term -> !terms.isContradictory(term))
                            .toArray());
        }
        return result;
    }

    /** Returns whether some literals share no fact and no block, and if so writes the probabilities of each. */
    public boolean areIndependent(int[] literals, double[] ifTrue, double[] ifFalse) {
        if (!loadPrivate(literals, literals.length)) {
            return false;
        }
        Arrays.setAll(ifTrue, i -> cone.probability(cone.local(literals[i])));
        Arrays.setAll(ifFalse, i -> cone.probability(cone.local(Circuit.not(literals[i]))));
        return true;
    }

    private boolean loadPrivate(int[] literals, int count) {
        cone.load(literals, count);
        for (int i = 0; i < count; i++) {
            if (!cone.isPrivate(Circuit.node(cone.local(literals[i])))) {
                return false;
            }
        }
        return true;
    }

    /** Passes on the facts that the latest terms read. */
    public void forEachFact(IntConsumer action) {
        for (int node = 0; node < cone.size(); node++) {
            if (cone.fact(node) >= 0) {
                action.accept(cone.fact(node));
            }
        }
    }

    /** The recursion, which is no deeper than a term has atoms. */
    private final class Search {
        private final Conjunctions terms;
        private final Budget scope;

        /** The nodes whose atoms are taken as true, since a mixture above has decided them. */
        private final BitSet decided = new BitSet();

        /** Scratch space for each node, which is all 0 between uses. */
        private final int[] marks;

        Search(Conjunctions terms, Budget scope) {
            this.terms = terms;
            this.scope = scope;
            marks = scope.ints(cone.size());
        }

        int product(int[] members) {
            Buckets components = components(members);
            IntArrayList children = new IntArrayList();
            IntArrayList leaves = new IntArrayList();
            for (int key = 0; key < components.bound(); key++) {
                int size = components.end(key) - components.start(key);
                if (size == 1 && isLeaf(members[components.rows()[components.start(key)]])) {
                    leaves.add(members[components.rows()[components.start(key)]]);
                } else if (size > 0) {
                    int[] component = new int[size];
                    for (int i = 0; i < size; i++) {
                        component[i] = members[components.rows()[components.start(key) + i]];
                    }
                    children.add(connected(component));
                }
                scope.tick(key + 1L);
            }
            for (int i = 0; i < children.size(); i++) {
                result.addChild(children.getInt(i), 1);
            }
            for (int i = 0; i < leaves.size(); i++) {
                addLeaf(leaves.getInt(i));
            }
            return result.endProduct();
        }

        /** Returns the positions of the members by component. */
        private Buckets components(int[] members) {
            DisjointSets sets = new DisjointSets(members.length, scope);
            for (int i = 0; i < members.length; i++) {
                for (int at = terms.start(members[i]); at < terms.end(members[i]); at++) {
                    if (isOpen(terms.atom(at))) {
                        int cluster = terms.cluster(terms.atom(at));
                        if (marks[cluster] == 0) {
                            marks[cluster] = i + 1;
                        } else {
                            sets.unite(i, marks[cluster] - 1);
                        }
                    }
                }
            }
            int[] leaders = new int[members.length];
            for (int i = 0; i < members.length; i++) {
                leaders[i] = sets.leader(i);
                for (int at = terms.start(members[i]); at < terms.end(members[i]); at++) {
                    marks[terms.cluster(terms.atom(at))] = 0;
                }
            }
            return Buckets.of(leaders, members.length, members.length, scope);
        }

        private boolean isOpen(int atom) {
            return !decided.get(Circuit.node(atom));
        }

        private boolean isLeaf(int term) {
            double all = 1;
            for (int at = terms.start(term); at < terms.end(term); at++) {
                int atom = terms.atom(at);
                if (isOpen(atom)) {
                    if (!terms.isFree(atom)) {
                        return false;
                    }
                    all *= cone.probability(atom) == 0 ? 1 : cone.probability(atom);
                }
            }
            return all >= LEAST_PRODUCT;
        }

        private void addLeaf(int term) {
            double all = 1;
            double notAll = 0;
            for (int at = terms.start(term); at < terms.end(term); at++) {
                if (isOpen(terms.atom(at))) {
                    notAll += all * cone.probability(Circuit.not(terms.atom(at)));
                    all *= cone.probability(terms.atom(at));
                }
            }
            result.addLeaf(term, all, notAll);
        }

        private int connected(int[] members) {
            for (int at = terms.start(members[0]); at < terms.end(members[0]); at++) {
                int atom = terms.atom(at);
                if (isOpen(atom) && terms.isFree(atom) && allHave(members, atom)) {
                    decided.set(Circuit.node(atom));
                    int given = product(members);
                    result.addChild(given, cone.probability(atom));
                    result.addChild(SumCircuit.EMPTY, cone.probability(Circuit.not(atom)));
                    return result.endMixture();
                }
            }
            int[][] atoms = new int[members.length][];
            Arrays.setAll(
                    atoms,
                    i -> IntStream.range(terms.start(members[i]), terms.end(members[i]))
                            .map(terms::atom)
                            .filter(this::isOpen)
                            .toArray());
            return Arrays.stream(atoms).allMatch(this::isRowOfBlock) ? choice(members, atoms) : tangle(members, atoms);
        }

        private int tangle(int[] members, int[][] atoms) {
            try {
                return BucketElimination.run(cone, members, atoms, result, scope);
            } catch (TooWideException wide) {
                Integer worlds = WorldEnumeration.run(cone, members, atoms, result, scope);
                if (worlds == null) {
                    throw wide;
                }
                return worlds;
            }
        }

        private boolean allHave(int[] members, int atom) {
            for (int term : members) {
                int at = terms.start(term);
                while (at < terms.end(term) && terms.atom(at) != atom) {
                    at++;
                }
                if (at == terms.end(term)) {
                    return false;
                }
            }
            return true;
        }

        private boolean isRowOfBlock(int[] atoms) {
            return atoms.length == 1
                    && !Circuit.isNegated(atoms[0])
                    && cone.block(Circuit.node(atoms[0])) != Distribution.NO_BLOCK;
        }

        /** The terms are rows of one block, of which at most one is present. */
        private int choice(int[] members, int[][] atoms) {
            Map<Integer, IntArrayList> termsOfRow = new LinkedHashMap<>();
            for (int i = 0; i < members.length; i++) {
                termsOfRow
                        .computeIfAbsent(atoms[i][0], row -> new IntArrayList())
                        .add(members[i]);
            }
            int first = result.size();
            for (IntArrayList together : termsOfRow.values()) {
                together.forEach(term -> result.addLeaf(term, 1, 0));
                result.endProduct();
            }
            int[] rows = termsOfRow.keySet().stream().mapToInt(Circuit::node).toArray();
            for (int i = 0; i < rows.length; i++) {
                result.addChild(first + i, cone.probability(2 * rows[i]));
            }
            result.addChild(SumCircuit.EMPTY, cone.noneOf(rows));
            return result.endMixture();
        }
    }
}
