package org.h2prob.compiler.internal.base;

/**
 * Every number that decides which method runs, and for how long. None of them can change a result by more than its
 * rounding. <em>Work</em> is in units of about a nanosecond.
 */
public final class Tuning {
    private Tuning() {}

    // The planner.

    /** Work: the most that a method of known cost may take. It is a few minutes. */
    public static final double MAX_WORK = 2e11;

    /** Work: the most that one trial of a method of unknown cost may take, so that hopeless data is refused soon. */
    public static final double MAX_TRIAL_WORK = 8e9;

    /** Factor: how many of the longest trials all trials together may be worth. */
    public static final double TRIALS_IN_ALL = 2;

    /** Factor: how far an attempt may overrun what it was expected to cost. */
    public static final double OVERRUN = 8;

    /** Work: the least allowance, so that no small attempt is stopped and started again. */
    public static final double MIN_ALLOWANCE = 1e6;

    /** Factor: how much longer each trial of a method is than the one before. */
    public static final double TRIAL_GROWTH = 4;

    /** Work: below this, trials get a small share of the time, since a method of known cost will finish soon. */
    private static final double QUICK_WORK = 1e10;

    /** Returns the allowance of a trial, given the work of the cheapest method that it could save. */
    public static double trialWork(double rivalWork) {
        return rivalWork / (rivalWork < QUICK_WORK ? 32 : 4);
    }

    /** Relative: bounds this close are an exact result, with room for the quotient of two. */
    public static final double EXACT_GAP = 5e-10;

    /** Work: the most that is taken to fit into each nanosecond before a deadline. */
    public static final double MAX_WORK_PER_NANOSECOND = 4;

    /** Work: what an answer may cost before an estimate is preferred. It is about a twentieth of a second. */
    public static final double WORK_BEFORE_ESTIMATE = 5e7;

    /** Work: as much again for each node of its circuit, since sampling reads that thousands of times. */
    public static final double WORK_BEFORE_ESTIMATE_PER_NODE = 4096;

    /** Work: what a method that gives all answers at once may cost before estimates are preferred. */
    public static final double SHARED_WORK_BEFORE_ESTIMATES = 1e9;

    // From a query to its lineage.

    /** Rows: with fewer, nothing is quicker than the plan. */
    public static final int MIN_ROWS_FOR_INSTANCE = 48;

    /** Rows: with fewer, a query without {@code <>} is as quick along the plan, even on very narrow data. */
    public static final int MIN_ROWS_FOR_NARROW_INSTANCE = 2000;

    /** Rows: a decomposition of its own does not pay for an answer with fewer. */
    public static final int MIN_ROWS_PER_ANSWER_FOR_INSTANCE = 200;

    /** Rows for each value: a table with more is wide, unless they repeat. */
    public static final int DENSE_ROWS_PER_VALUE = 40;

    /** Work for each row: building a lineage by the favourite route. */
    public static final double ROUTE_WORK_PER_ROW = 100;

    /** Work, and work for each row: what the favourite route's lineage may cost before the other is built too. */
    public static final double WORK_BEFORE_RIVAL = 4e7;

    public static final double WORK_BEFORE_RIVAL_PER_ROW = 2e4;

    /** Width: past this, even one bit for each value of a bag would be too much. */
    public static final int MAX_INSTANCE_WIDTH = 34;

    /** Width, and bits of a state: up to these an instance is very narrow, and its route is the quicker. */
    public static final int NARROW_INSTANCE_WIDTH = 6;

    public static final int NARROW_INSTANCE_BITS = 12;

    /** Bits of a state: with more, an instance's circuit is unlikely to serve whatever is built on it. */
    public static final int MAX_INSTANCE_CIRCUIT_BITS = 30;

    /** Partial matches, for a start and for each row: the most that the instance's route may look at. */
    public static final long MAX_PARTIAL_MATCHES = 20_000_000;

    public static final int MAX_PARTIAL_MATCHES_PER_ROW = 200;

    /** Work for each partial match that the instance's route looks at. */
    public static final double WORK_PER_PARTIAL_MATCH = 100;

    // From a lineage to a bag program.

    /** Work for each wire: cutting a circuit into bags along an order that it has already. */
    public static final double SLICING_WORK_PER_WIRE = 20;

    /** Moves for each wire: a route's decomposition with more is mostly about other answers, and is not followed. */
    public static final int MAX_PLACED_MOVES_PER_WIRE = 64;

    /** Width: up to this a refusal finds out how wide a circuit is. */
    public static final int MAX_REPORTED_WIDTH = 200;

    /** Work: what recording a d-SDNNF may take when only later questions would gain by it. */
    public static final double WORK_FOR_EARLY_RECORDING = 4e9;

    /** Work for each wire, and to start at all: decomposing a circuit. */
    public static final double DECOMPOSITION_WORK_PER_WIRE = 150;

    public static final double DECOMPOSITION_START_WORK = 4000;

    /** Factor: how many decompositions the first sparse run may cost. That of a wide graph costs more than this. */
    public static final double FIRST_SPARSE_RUN = 24;

    /** Work for each wire, and at most: the first sparse run along a recursion's graph, whose gates are correlated. */
    public static final double CORRELATED_RUN_WORK_PER_WIRE = 2e5;

    public static final double CORRELATED_RUN_WORK = 2e9;

    /** Bits: the tables of a decomposition can be somewhat sparse, so it is worth having this far past the limit. */
    public static final int SPARE_BITS = 3;

    /** Wires, and width: a circuit this large is first decomposed as it stands, in case it is this narrow. */
    public static final int LARGE_CIRCUIT = 200_000;

    public static final int NARROW_CIRCUIT_WIDTH = 4;

    /** Factor: how many decompositions a program may cost before the circuit is decomposed in a second form. */
    public static final double SECOND_DECOMPOSITION = 4;

    /** Wires, work and number: programs of circuits this small and cheap are kept for answers of the same shape. */
    public static final int MAX_SHAPE_WIRES = 256;

    public static final double MAX_SHAPE_WORK = 1 << 16;
    public static final int MAX_SHAPES = 1024;

    /** Factor: what trying a lineage as β-acyclic clauses is taken to cost, in decompositions. */
    public static final double BETA_ACYCLIC_DECOMPOSITIONS = 1000;

    /** Work: what trying it as clauses of small PS-width is taken to cost, given how seldom that succeeds. */
    public static final double CLAUSES_WORK = 8e9;

    /** Variables and work: the most for a decision diagram, which recurses on the first and keeps all that it makes. */
    public static final int MAX_DIAGRAM_VARIABLES = 2000;

    public static final double MAX_DIAGRAM_WORK = 2e9;

    /** Work: what a decision diagram may take before tables that cost a few times as much. */
    public static final double LIKELY_DIAGRAM_WORK = 5e7;

    /** Work for each pair of nodes that a decision diagram conjoins. */
    public static final double WORK_PER_DIAGRAM_STEP = 100;

    /** Conjunctions for each wire, and in all: a recorded d-SDNNF above both is worth a try along another order. */
    public static final int LARGE_DDNNF_PER_WIRE = 8;

    public static final int LARGE_DDNNF = 1000;

    /** Work for each conjunction of a large d-SDNNF that may go into looking for a smaller one. */
    public static final double WORK_PER_CONJUNCTION = 32;

    // Tables.

    /** Bits: below this, cached sparse transitions are faster than a dense table. */
    public static final int MIN_DENSE_BITS = 9;

    /** Bits: a table becomes dense when one in 2^3 states is used, and sparse again below one in 2^5. */
    public static final int DENSE_SHIFT = 3;

    public static final int SPARSE_SHIFT = 5;

    /** Work for each entry of a small transition, which is likely to be cached, and of a large one. */
    public static final int CACHED_ENTRY_WORK = 4;

    public static final int HASHED_ENTRY_WORK = 25;

    /** Work for each entry where states are dropped, so that no set of them comes twice. */
    public static final int DROPPING_ENTRY_WORK = 80;

    /** Entries: up to this a transition is small, and above that it is not built. */
    public static final int SMALL_TRANSITION = 1 << 12;

    public static final long MAX_TRANSITION = 1 << 24;

    /** Bytes: the least that a backward run keeps between two checkpoints. */
    public static final long MIN_SEGMENT_BYTES = 1 << 21;

    /** Tables: the room that a backward run leaves free when it takes a checkpoint, so that it can still halve. */
    public static final int TABLES_TO_GO_BACK = 16;

    /** Factor: what derivatives cost, and the best world, in runs for the probability. */
    public static final double PASSES_FOR_DERIVATIVES = 5;

    public static final double PASSES_FOR_BEST_WORLD = 3;

    /** Probability: above this, both terms of an influence are near 1, and those of the negation keep more digits. */
    public static final double NEARLY_SURE = 0.99;

    // Methods that leave out what is light.

    /** Mass: the threshold of the first round, and the least factor from one to the next. */
    public static final double FIRST_THRESHOLD = 1e-2;

    public static final double MIN_THRESHOLD_FACTOR = 1e-3;

    /** Factor: how much more work each round is meant to take than the one before. */
    public static final double ROUND_GROWTH = 8;

    /** Work: after a round this long, a method stops if it is on course to pass its limit by far. */
    public static final double WORK_BEFORE_HOPELESS = 5e7;

    /** Exponent: a forecast that reaches x times past the last round may be too high by this power of x. */
    public static final double FORECAST_DOUBT = 1.6;

    /** Work: tables that are sure to take less drop no states. */
    public static final double MIN_WORK_FOR_DROPPING = 1e8;

    /** Width: the most for tables that drop states, each of which is one long. */
    public static final int MAX_DROPPING_WIDTH = 55;

    /** Variables: the most that are fixed in turn so that tables fit in memory, and the tables that must fit at once. */
    public static final int MAX_FIXED_VARIABLES = 20;

    public static final int TABLES_AT_ONCE = 6;

    /** Factor: how many decompositions the first try at bounds may cost. */
    public static final double FIRST_BOUNDS = 4;

    /** Work: a first try at bounds grows faster up to this, since a shorter one goes mostly into its preparation. */
    public static final double WORTH_A_START = 3e7;

    /** Work for each step of a search, and for each wire or literal that a step reads. */
    public static final double SEARCH_WORK_PER_STEP = 100;

    public static final double SEARCH_WORK_PER_WIRE = 25;

    /** Work for each literal that a search reads in a formula. */
    public static final double SEARCH_WORK_PER_LITERAL = 4;

    /** Work for each variable that conditioning weighs anew. */
    public static final double CONDITIONING_WORK_PER_VARIABLE = 3;

    /** Factor: by how much skipping light assignments is taken to shorten conditioning. */
    public static final double CONDITIONING_SAVING = 16;

    // Many answers.

    /** Work for each node: a shared pass, and solving the cone of one answer. */
    public static final double SHARED_PASS_WORK_PER_NODE = 2400;

    public static final double CONE_WORK_PER_NODE = 100;

    /** Answers: fewer than this are solved one by one, unless a recursion with cycles lies under them. */
    public static final int MIN_ANSWERS_FOR_SHARED_PASS = 25;

    /** Nodes, in all answers of a recursion together: past this, trying each costs more than sampling. */
    public static final int MAX_NODES_BEFORE_SAMPLING = 100_000;

    /** Work: an answer that takes more is left until it can have all threads and all memory. */
    public static final double MAX_WORK_BESIDE_OTHERS = 2e8;

    /** Work: the same for a trial, which is lost if the answer is left. */
    public static final double MAX_TRIAL_BESIDE_OTHERS = 1e7;

    /** Nodes and answers: below both, waking a thread takes longer than the work. */
    public static final int MIN_PARALLEL_NODES = 4096;

    public static final int MIN_PARALLEL_ANSWERS = 256;

    // Lifted inference.

    /** Work, and work for each row: what it is taken to cost. A lineage that is cheaper is solved without it. */
    public static final double LIFTED_START_WORK = 2e7;

    public static final double LIFTED_WORK_PER_ROW = 2000;

    /**
     * Work for each row, and the fewest rows: the same for a query whose shape makes it likely to pay. That is just less than
     * decomposing the lineage, which on dense data takes far longer than it is expected to.
     */
    public static final double EARLY_LIFTED_WORK_PER_ROW = 300;

    public static final int MIN_ROWS_FOR_EARLY_LIFTING = 400;

    /** Work: the most that goes into finding a safe plan, which can be exponential in the query. */
    public static final double MAX_LIFTED_PLANNING_WORK = 3e9;

    /** Values: a column with more is not taken for a list of constants, since each can double the plan. */
    public static final int MAX_LIFTED_CONSTANTS = 8;

    /** Work: making an atom or an operand of a sentence, and comparing two. */
    public static final double LIFTED_WORK_PER_SUBGOAL = 300;

    public static final double LIFTED_WORK_PER_COMPARISON = 30;

    /** Work: sorting out one value of a row; one product of doubles; one of longer numbers, for each bit. */
    public static final double LIFTED_WORK_PER_CELL = 30;

    public static final double LIFTED_WORK_PER_PRODUCT = 10;
    public static final double LIFTED_WORK_PER_BIT = 2;

    // Aggregates.

    /** Gates in a layer: up to this a threshold is a diagram without negation, and above it a binary counter. */
    public static final int MAX_THRESHOLD_WIDTH = 48;

    /** Bits, and rows: a counter with more of both is only ever sampled, so it is made small and not narrow. */
    public static final int NARROW_COUNTER_BITS = 22;

    public static final int NARROW_COUNTER_ROWS = 64;

    /** Values of one group: the most that get a gate each, and the most that are listed from a distribution. */
    public static final int MAX_GATED_VALUES = 100_000;

    public static final int MAX_LISTED_VALUES = 1 << 20;

    /** Steps: the most that finding the values for gates may take, for one group. */
    public static final double MAX_GATED_STEPS = 3e7;

    /** Values, and multiplications: the most for the distribution of one sum. */
    public static final int MAX_SUM_VALUES = 1 << 24;

    public static final double MAX_CONVOLUTION_WORK = 3e10;

    /** Width, and entries of all tables: the most for a sum over rows that depend on each other. */
    public static final int MAX_SUM_WIDTH = 20;

    public static final double MAX_SUM_ENTRIES = 1e7;

    // Networks and chains.

    /** Width: up to this, the lineage of a graph with cycles is built to be compiled. A wider one only serves witnesses and the like. */
    public static final int MAX_CLOSED_WIDTH = 12;

    /** Work for each link: decomposing a network and writing its steps. */
    public static final double NETWORK_WORK_PER_ITEM = 2000;

    /** Work for each state of each step along a network. */
    public static final double WORK_PER_NETWORK_STATE = 50;

    /** States: a table this small drops none, so that the narrow parts of a network are exact. */
    public static final int SMALL_NETWORK_TABLE = 128;

    /** Work, and work for each step: a pass that is this quick with all its states is the first and only one. */
    public static final double QUICK_NETWORK_WORK = 2e7;

    public static final double QUICK_NETWORK_WORK_PER_STEP = 1e4;

    /** Probability: in the first round, lighter states are dropped. */
    public static final double FIRST_NETWORK_THRESHOLD = 1e-4;

    /** Work: a network that takes no more with all its states is not given up, however slowly its gap closes. */
    public static final double SURE_NETWORK_WORK = 4e10;

    /** Vertices in a table, and steps: a network this narrow and this long is tried with a cached matrix for each kind of step. */
    public static final int MAX_MATRIX_SLOTS = 9;

    public static final int MIN_MATRIX_STEPS = 1000;

    /** Share of the work of a plain pass, and work: the most that may go into those matrices. */
    public static final double MATRIX_SHARE = 0.08;

    public static final double MAX_MATRIX_WORK = 2e8;

    /** Vertices: with more, the recurrence over their subsets passes the limit of work. */
    public static final int MAX_SUBSET_VERTICES = 22;

    /** Vertices: the same over one-way links, where it keeps 3^k numbers. */
    public static final int MAX_ONE_WAY_SUBSET_VERTICES = 16;

    /** Work for each pair of disjoint sets in that recurrence. */
    public static final double WORK_PER_SUBSET_PAIR = 3;

    /** Work: a network that this recurrence solves sooner is not even decomposed. */
    public static final double SUBSET_WORK_BEFORE_DECOMPOSING = 1e6;

    /** Work: up to this, influences are computed with all states. */
    public static final double EXACT_INFLUENCE_WORK = 3e9;

    /** Relative to the largest influence: what dropped states may take from any. */
    public static final double INFLUENCE_GAP = 1e-10;

    /** Width: up to this a refusal finds out how wide a network is. */
    public static final int MAX_REPORTED_NETWORK_WIDTH = 1000;

    /** Width: a network this narrow is no harder than its regions. */
    public static final int MAX_REGION_WIDTH = 8;

    /** Factors: how much larger each region is than the one before, and how much more work each of its links may take. Then their number. */
    public static final double REGION_GROWTH = 1.8;

    public static final double REGION_WORK_GROWTH = 3;
    public static final int MAX_REGION_LEVELS = 16;

    /** Work: what goes into regions before a network is refused. */
    public static final double REGION_WORK = 1e9;

    /** Work for each link of each simple path that is listed, and the most for one lineage. */
    public static final double WORK_PER_PATH_LINK = 50;

    public static final double MAX_PATH_WORK = 1e8;

    /** Work for each answer: with more paths than this pays for, all answers start from the lineage along the graph. */
    public static final double PATH_WORK_PER_ANSWER = 1e5;

    /** Probability: an answer of a recursion that is about this rare is sampled alone, if its cuts are at most as likely as the second. */
    public static final double RARE_ANSWER = 1.0 / 256;

    public static final double RARE_CUTS = 0.05;

    /** The most that the probabilities of a cut may sum to for sampling to gain by it, and the most cuts that are looked for. */
    public static final double SMALL_CUT = 0.8;

    public static final int MAX_SMALL_CUTS = 256;

    /** Vertices: with more reached at once, a recursion is no chain. */
    public static final int MAX_LIVE_VERTICES = 8;

    /** Work, and work for each arc: what the forward algorithm may take before a recursion is seen to be no chain. */
    public static final double CHAIN_WORK = 1e8;

    public static final double CHAIN_WORK_PER_ITEM = 5e4;

    /** Work for each term of each condition that the forward algorithm looks at. */
    public static final double WORK_PER_CHAIN_TERM = 100;

    // Formulas.

    /** Width: up to this a formula needs no preprocessing, and its search keeps strictly to the decomposition. */
    public static final int NARROW_FORMULA = 16;

    /** Work: the most that preprocessing may take. */
    public static final double PREPROCESSING_WORK = 3e9;

    /** Width: past this a search may take for ever, so small PS-width is worth a try. */
    public static final int WIDE_FORMULA = 30;

    /** Levels: past this, a search's passes over ever shorter remainders cost more than a dynamic program. */
    public static final int DEEP_FORMULA = 150;

    /** Work: what Theorem 3.3 may cost on a formula while there is another method to try. */
    public static final double FORMULA_TABLES_WORK = 4e9;

    /** Work: enough for a search where propagation makes the width irrelevant. */
    public static final double FORMULA_SEARCH_WORK = 2e8;

    /** Width, and factor: a formula this narrow is projected on its d-SDNNF, unless that makes it this much larger. */
    public static final int NARROW_PROJECTION_WIDTH = 12;

    public static final int PROJECTION_GROWTH = 64;
}
