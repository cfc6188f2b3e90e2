package org.h2prob.lineage.internal.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.View;

/** Makes a small database, with NULLs and duplicate rows, and random queries on it. */
public final class RandomQueries {
    /** What queries may use beyond unions of joins with {@code <>}, and the database beyond independent facts. */
    public enum Feature {
        ORDER,
        CALLS,
        VIEWS,
        NEGATION,
        RECURSION,
        BLOCKS
    }

    private final Random random;
    private final Set<Feature> features;
    private final MemoryDatabase database = new MemoryDatabase();
    private final List<Relation> relations = new ArrayList<>();

    /** Makes tables with the given number of facts in all. */
    public RandomQueries(long seed, int facts, Set<Feature> features) {
        this.random = new Random(new SplittableRandom(seed).nextLong());
        this.features = features;
        int values = 2 + random.nextInt(3);
        int[] sizes = {facts / 5, facts - facts / 5 - facts / 4, facts / 4};
        for (int table = 0; table < sizes.length; table++) {
            relations.add(database.uncertain(
                    "t" + table, table + 1, rows(sizes[table], table + 1, values), row -> probability()));
        }
        relations.add(relations.get(1));
        relations.add(database.certain("c", 2, rows(1 + random.nextInt(8), 2, values)));
        if (random.nextBoolean()) {
            database.orderDescending();
        }
        database.pretendRows(random.nextInt(3) == 0 ? 1000 : 0);
        if (features.contains(Feature.BLOCKS)) {
            makeBlocks(facts);
        }
    }

    public MemoryDatabase database() {
        return database;
    }

    public View query() {
        for (int i = features.contains(Feature.RECURSION) && random.nextInt(3) == 0 ? 1 + random.nextInt(2) : 0;
                i > 0;
                i--) {
            relations.addAll(Collections.nCopies(3, recursion()));
        }
        return view(random.nextInt(3), 0, 2);
    }

    private Recursion recursion() {
        int arity = 1 + random.nextInt(2);
        Recursion.Self self = new Recursion.Self("r" + relations.size(), new int[arity]);
        List<Rule> steps = Stream.generate(() -> new Drawing(0, 1).reading(self).rule(arity))
                .limit(1 + random.nextInt(2))
                .toList();
        return new Recursion(self, view(arity, 0, 0), new View(new int[arity], steps));
    }

    private List<int[]> rows(int size, int arity, int values) {
        return Stream.generate(() -> IntStream.generate(() -> random.nextInt(12) == 0 ? 0 : 1 + random.nextInt(values))
                        .limit(arity)
                        .toArray())
                .limit(size)
                .toList();
    }

    /** Sixteenths add up without rounding, so that a block can sum to exactly 1. */
    private double probability() {
        return (random.nextInt(12) == 0 ? 16 * random.nextInt(2) : 1 + random.nextInt(9)) / 16.0;
    }

    private void makeBlocks(int facts) {
        double[] probabilities = database.distribution().probabilities();
        int from = 0;
        while (from < facts) {
            int to = from;
            double sum = 0;
            while (to < facts && sum + probabilities[to] <= 1 && (to == from || random.nextInt(4) > 0)) {
                sum += probabilities[to++];
            }
            if (random.nextInt(4) > 0) {
                database.block(1 - sum, IntStream.range(from, to).toArray());
            }
            from = to;
        }
    }

    /** Returns a view whose first columns may be inputs. */
    private View view(int arity, int inputs, int depth) {
        int rules = random.nextInt(3) == 0 ? 2 + random.nextInt(2) : 1;
        return new View(
                new int[arity],
                Stream.generate(() -> new Drawing(inputs, depth).rule(arity))
                        .limit(rules)
                        .toList());
    }

    /** One rule in the making. The variables from 0 up to the count are bound. */
    private final class Drawing {
        private final List<Goal> goals = new ArrayList<>();
        private final int inputs;
        private final int depth;
        private int count;

        Drawing(int inputs, int depth) {
            this.inputs = inputs;
            this.depth = depth;
            this.count = inputs;
        }

        Drawing reading(Relation relation) {
            goals.add(new Goal.Atom(
                    relation,
                    IntStream.generate(this::place).limit(relation.arity()).toArray()));
            return this;
        }

        Rule rule(int arity) {
            for (int atoms = random.nextInt(depth + 2) + (inputs == 0 ? 1 : 0); atoms > 0 || count == 0; atoms--) {
                Relation relation = relation(features.contains(Feature.VIEWS) && random.nextInt(4) == 0);
                int[] variables = new int[relation.arity()];
                int before = count;
                Arrays.setAll(variables, column -> relation.isInput(column) ? random.nextInt(before) : place());
                goals.add(new Goal.Atom(relation, variables));
            }
            for (int conditions = random.nextInt(4); conditions > 0; conditions--) {
                addCondition();
            }
            int[] head = IntStream.range(0, arity)
                    .map(column -> column < inputs ? column : bound())
                    .toArray();
            Collections.shuffle(goals, random);
            return new Rule(head, goals, new int[count]);
        }

        private Relation relation(boolean nested) {
            if (!nested || depth == 0) {
                return relations.get(random.nextInt(relations.size()));
            }
            int arity = random.nextInt(4);
            View view = view(arity, count == 0 ? 0 : random.nextInt(arity + 1), depth - 1);
            if (!view.hasInputs() && depth == 1) {
                relations.add(view);
            }
            return view;
        }

        private void addCondition() {
            int kind = random.nextInt(9);
            if (kind < 2 && count > 1) {
                goals.add(compare(Goal.Operator.DIFFERENT));
            } else if (kind == 2) {
                goals.add(new Goal.NotNull(bound()));
            } else if ((kind == 3 || kind == 4) && features.contains(Feature.ORDER) && count > 1) {
                goals.add(compare(random.nextBoolean() ? Goal.Operator.LESS : Goal.Operator.LESS_OR_EQUAL));
            } else if (kind == 5 && features.contains(Feature.CALLS)) {
                goals.add(new Goal.Call(MemoryDatabase.ODD, "odd", new int[] {bound(), bound()}, Goal.NONE));
            } else if (kind == 6 && features.contains(Feature.CALLS)) {
                int[] arguments =
                        IntStream.generate(this::bound).limit(random.nextInt(3)).toArray();
                int function = arguments.length == 0 ? random.nextInt(3) : MemoryDatabase.SUM;
                goals.add(new Goal.Call(function, "f" + function, arguments, random.nextBoolean() ? bound() : count++));
            } else if (kind > 6 && features.contains(Feature.NEGATION)) {
                Relation relation = relation(random.nextBoolean());
                int[] variables = new int[relation.arity()];
                Arrays.setAll(
                        variables, column -> relation.isInput(column) || random.nextInt(4) > 0 ? bound() : Goal.NONE);
                goals.add(new Goal.Absent(relation, variables));
            }
        }

        private Goal compare(Goal.Operator operator) {
            int left = bound();
            return new Goal.Comparison(
                    left, operator, random.nextInt(20) == 0 ? left : (left + 1 + random.nextInt(count - 1)) % count);
        }

        private int place() {
            int kind = random.nextInt(10);
            return kind == 0 ? Goal.NONE : count > 0 && kind < 5 ? bound() : count++;
        }

        private int bound() {
            return random.nextInt(count);
        }
    }
}
