package org.h2prob.compiler.internal.base;

/**
 * The table of every number that decides which method runs, and for how long. None of them can change a result by more
 * than its rounding. Each row has a unit and a reason. <em>Work</em> is in units of about a nanosecond.
 *
 * <p>Nothing implements this. It is an interface so that a row needs no modifiers, and fits on one line.
 */
public interface Tuning {
    // The planner. A trial is an attempt at a method whose cost is unknown.
    double MAX_WORK = 2e11; // Work: the most that a method of known cost may take. It is a few minutes.
    double MAX_TRIAL_WORK = 8e9; // Work: the most for one trial, so that hopeless data is refused soon.
    double TRIALS_IN_ALL = 2; // Factor: all trials together may take this many times the longest.
    double TRIAL_GROWTH = 4; // Factor: how much longer each trial of a method is than the one before.
    double OVERRUN = 8; // Factor: how far an attempt may overrun what it was expected to cost.
    double MIN_ALLOWANCE = 1e6; // Work: the least allowance, so that no small attempt is stopped and restarted.
    double QUICK_WORK = 1e10; // Work: a method that costs less will finish soon, so trials get little time.
    double EXACT_GAP = 5e-10; // Relative: bounds this close are an exact result, and so is a quotient of two.
    double MAX_WORK_PER_NANOSECOND = 4; // Work: the most that can fit into each nanosecond before a deadline.

    // When an estimate is preferred to an exact result.
    double WORK_BEFORE_ESTIMATE = 5e7; // Work: what one answer may cost, about a twentieth of a second.
    double WORK_BEFORE_ESTIMATE_PER_NODE = 4096; // Work: added for each node, which sampling reads many times.
    double SHARED_WORK_BEFORE_ESTIMATES = 1e9; // Work: what a method that gives all answers at once may cost.
    int MAX_NODES_BEFORE_SAMPLING = 100_000; // Nodes of all answers of a recursion: with more, none is tried exactly.

    // From a query to its lineage: along the query plan, or along a decomposition of the data (the instance).
    int MAX_MERGED_TABLES = 16; // Tables: a view that would give its reader more is built once, and not merged.
    int MIN_ROWS_FOR_INSTANCE = 48; // Rows: with fewer, nothing is quicker than the plan.
    int MIN_ROWS_FOR_NARROW_INSTANCE = 2000; // Rows: with fewer, the plan is as quick for a query without <>.
    int MIN_ROWS_PER_ANSWER_FOR_INSTANCE = 200; // Rows: an answer with fewer gets no decomposition of its own.
    int MAX_ANSWERS_OVER_SHARED_ROWS = 64; // Answers: more get none either, if each would read a whole table.
    int DENSE_ROWS_PER_VALUE = 40; // Rows for each value: a table with more is wide, unless they repeat.
    double ROUTE_WORK_PER_ROW = 100; // Work for each row: building a lineage by the favourite route.
    double WORK_BEFORE_RIVAL = 4e7; // Work: what the favourite's lineage may cost before the other is built.
    double WORK_BEFORE_RIVAL_PER_ROW = 2e4; // Work: added to that for each row.
    int MAX_INSTANCE_WIDTH = 34; // Width: past this, even one bit for each value of a bag would be too much.
    int NARROW_INSTANCE_WIDTH = 6; // Width: on an instance this narrow, its route is the quicker.
    int NARROW_INSTANCE_BITS = 12; // Bits: the largest state for which that holds.
    int MAX_INSTANCE_CIRCUIT_BITS = 30; // Bits of a state: with more, gates built on top will hardly be solved.
    long MAX_PARTIAL_MATCHES = 20_000_000; // Partial matches: the most that the instance's route may look at.
    int MAX_PARTIAL_MATCHES_PER_ROW = 200; // Partial matches: added to that for each row.
    double WORK_PER_PARTIAL_MATCH = 100; // Work for each partial match that it looks at.

    // From a lineage to a bag program.
    double SLICING_WORK_PER_WIRE = 20; // Work for each wire: cutting a circuit into bags along a given order.
    int MAX_PLACED_MOVES_PER_WIRE = 64; // Moves: a route's decomposition with more is mostly about other answers.
    double DECOMPOSITION_START_WORK = 4000; // Work: decomposing a circuit of any size.
    double DECOMPOSITION_WORK_PER_WIRE = 150; // Work: added to that for each wire.
    double SECOND_DECOMPOSITION = 4; // Decompositions: if tables cost more, the circuit is tried in a second form.
    double MIN_FILL_SHARE = 0.25; // Share of the work of tables: what min-fill may take to find a better order.
    double MAX_MIN_FILL_WORK = 4e8; // Work: the most for min-fill on a graph of modest size.
    int LARGE_CIRCUIT = 200_000; // Wires: a larger circuit is first decomposed as it stands, in case it is narrow.
    int NARROW_CIRCUIT_WIDTH = 4; // Width: the most that counts as narrow there.
    int SPARE_BITS = 3; // Bits: tables can be sparse, so a decomposition is kept this far past the limit.
    double FIRST_SPARSE_RUN = 24; // Decompositions: what the first sparse run may cost. A wide graph's costs more.
    double CORRELATED_RUN_WORK_PER_WIRE = 2e5; // Work: the same for a recursion, whose gates are correlated.
    double CORRELATED_RUN_WORK = 2e9; // Work: the most for that run in all.
    int MAX_SHAPE_WIRES = 256; // Wires: the program of a circuit this small is kept for answers of its shape.
    double MAX_SHAPE_WORK = 1 << 16; // Work: the most that such a program may cost.
    int MAX_SHAPES = 1024; // Programs: the most that are kept.
    int MAX_REPORTED_WIDTH = 200; // Width: up to this a refusal finds out how wide a circuit is.

    // Tables.
    int MIN_DENSE_BITS = 9; // Bits: below this, cached sparse transitions are faster than a dense table.
    int DENSE_SHIFT = 3; // Bits: a table becomes dense when one in 2^3 states is used.
    int SPARSE_SHIFT = 5; // Bits: it becomes sparse again below one in 2^5.
    int SMALL_TRANSITION = 1 << 12; // Entries: a transition with no more is likely to be cached.
    long MAX_TRANSITION = 1 << 24; // Entries: a transition with more is not built.
    int CACHED_ENTRY_WORK = 4; // Work for each entry of a small transition.
    int HASHED_ENTRY_WORK = 25; // Work for each entry of a large one.
    int DROPPING_ENTRY_WORK = 80; // Work for each entry where states are dropped, so that nothing is cached.
    long MIN_SEGMENT_BYTES = 1 << 21; // Bytes: the least that a backward run keeps between two checkpoints.
    int TABLES_TO_GO_BACK = 16; // Tables: the room that a checkpoint leaves free, to halve a segment later.
    double PASSES_FOR_DERIVATIVES = 5; // Factor: what derivatives cost, in runs for the probability.
    double PASSES_FOR_BEST_WORLD = 3; // Factor: what the best world costs, likewise.
    double NEARLY_SURE = 0.99; // Probability: above this, working on the negation keeps more digits.
    int MAX_FIXED_VARIABLES = 20; // Variables: the most that are fixed in turn so that tables fit in memory.
    int TABLES_AT_ONCE = 6; // Tables: how many must then fit at the same time.

    // Methods that give a d-DNNF.
    double WORK_FOR_EARLY_RECORDING = 4e9; // Work: what recording one may take if only later questions gain by it.
    int LARGE_DDNNF = 1000; // Conjunctions: a recorded one with more is worth a try along another order.
    int LARGE_DDNNF_PER_WIRE = 8; // Conjunctions for each wire: it must pass this too.
    double WORK_PER_CONJUNCTION = 32; // Work for each conjunction: what looking for a smaller one may take.
    double BETA_ACYCLIC_DECOMPOSITIONS = 1000; // Decompositions: the price of a try as β-acyclic clauses.
    double CLAUSES_WORK = 8e9; // Work: the price of a try as clauses of small PS-width, which seldom succeeds.
    int MAX_DIAGRAM_VARIABLES = 2000; // Variables: the most for a decision diagram, which recurses on them.
    double MAX_DIAGRAM_WORK = 2e9; // Work: the most for a decision diagram, which keeps all that it makes.
    double LIKELY_DIAGRAM_WORK = 5e7; // Work: what it may take before tables that cost a few times as much.
    double WORK_PER_DIAGRAM_STEP = 100; // Work for each pair of nodes that it conjoins.

    // Methods that leave out what is lighter than a threshold, and lower it in rounds.
    double FIRST_THRESHOLD = 1e-2; // Probability: the threshold of the first round.
    double MIN_THRESHOLD_FACTOR = 1e-3; // Factor: the furthest that it falls from one round to the next.
    double ROUND_GROWTH = 8; // Factor: how much more work each round is meant to take than the one before.
    double WORK_BEFORE_HOPELESS = 5e7; // Work: after a round this long, a forecast far past the limit stops it.
    double FORECAST_DOUBT = 1.6; // Exponent: a forecast of x times the last round may be x to this power too high.
    double FIRST_BOUNDS = 4; // Decompositions: what the first try at bounds may cost.
    double WORTH_A_START = 3e7; // Work: the first try grows faster up to this, since less is mostly preparation.
    double MIN_WORK_FOR_DROPPING = 1e8; // Work: tables that are sure to take less drop no states.
    int MAX_DROPPING_WIDTH = 55; // Width: the most for tables that drop states, each of which is one long.
    double SEARCH_WORK_PER_STEP = 100; // Work for each step of a search.
    double SEARCH_WORK_PER_WIRE = 25; // Work for each wire that a step reads in a circuit.
    double SEARCH_WORK_PER_LITERAL = 4; // Work for each literal that a step reads in a formula.
    double CONDITIONING_WORK_PER_VARIABLE = 3; // Work for each variable that conditioning weighs anew.
    double CONDITIONING_SAVING = 16; // Factor: how much skipping light assignments is taken to save.
    int MAX_PEELED_VERTICES = 3000; // Vertices: the most for building its tree from the top, in quadratic time.
    int MIN_PEELED_EDGES_PER_VERTEX = 3; // Edges: on a sparser graph, a tree built from the top is no better.

    // Many answers.
    double SHARED_PASS_WORK_PER_NODE = 2400; // Work for each node: one pass that gives all answers.
    double CONE_WORK_PER_NODE = 100; // Work for each node: solving the part that one answer reads.
    int MIN_ANSWERS_FOR_SHARED_PASS = 25; // Answers: fewer are solved one by one, except over cyclic recursion.
    double MAX_WORK_BESIDE_OTHERS = 2e8; // Work: a harder answer waits until it can have all threads and memory.
    double MAX_TRIAL_BESIDE_OTHERS = 1e7; // Work: the same for a trial, which is lost if the answer has to wait.
    int MIN_PARALLEL_NODES = 4096; // Nodes: with fewer, waking a thread takes longer than the work.
    int MIN_PARALLEL_ANSWERS = 256; // Answers: this many are shared among threads however few nodes they have.

    // Lifted inference. A lineage that costs less than its price is solved without it.
    double LIFTED_START_WORK = 2e7; // Work: its price on any data.
    double LIFTED_WORK_PER_ROW = 2000; // Work: added to that for each row.
    double EARLY_LIFTED_WORK_PER_ROW = 300; // Work: its price where it is likely to pay, just below decomposing.
    int MIN_ROWS_FOR_EARLY_LIFTING = 400; // Rows: the fewest for that lower price.
    double MAX_LIFTED_PLANNING_WORK = 3e9; // Work: the most for finding a safe plan, which can be exponential.
    int MAX_LIFTED_CONSTANTS = 8; // Values: the most that are taken for constants. Each can double the plan.
    double LIFTED_WORK_PER_SUBGOAL = 300; // Work: making an atom or an operand of a sentence.
    double LIFTED_WORK_PER_COMPARISON = 30; // Work: comparing two of those.
    double LIFTED_WORK_PER_CELL = 30; // Work: sorting out one value of a row.
    double LIFTED_WORK_PER_PRODUCT = 10; // Work: one product of doubles.
    double LIFTED_WORK_PER_BIT = 2; // Work for each bit: one product of longer numbers.

    // Aggregates.
    int MAX_THRESHOLD_WIDTH = 48; // Gates in a layer: past this, a binary counter replaces a threshold diagram.
    int NARROW_COUNTER_BITS = 22; // Bits: a counter with more is only ever sampled, so it is small, not narrow.
    int NARROW_COUNTER_ROWS = 64; // Rows: it must pass this too.
    int MAX_GATED_VALUES = 100_000; // Values of one group: the most that get a gate each.
    double MAX_GATED_STEPS = 3e7; // Steps: the most that finding those values may take.
    int MAX_LISTED_VALUES = 1 << 20; // Values of one group: the most that are listed from a distribution.
    int MAX_SUM_VALUES = 1 << 24; // Values: the most in the distribution of one sum.
    double MAX_CONVOLUTION_WORK = 3e10; // Multiplications: the most for that distribution.
    int MAX_SUM_WIDTH = 20; // Width: the most for a sum over rows that depend on each other.
    double MAX_SUM_ENTRIES = 1e7; // Entries: the most in all the tables of such a sum.

    // Networks: a pass along a decomposition.
    double NETWORK_WORK_PER_ITEM = 2000; // Work for each link: decomposing a network and writing its steps.
    double WORK_PER_NETWORK_STATE = 50; // Work for each state of each step.
    int SMALL_NETWORK_TABLE = 128; // States: a table this small drops none, so that narrow parts are exact.
    double QUICK_NETWORK_WORK = 2e7; // Work: a pass that is this quick with all its states is the only one.
    double QUICK_NETWORK_WORK_PER_STEP = 1e4; // Work: the same, for each step.
    double FIRST_NETWORK_THRESHOLD = 1e-4; // Probability: in the first round, lighter states are dropped.
    double SURE_NETWORK_WORK = 4e10; // Work: if all states take no more, a gap that closes slowly stops nothing.
    double EXACT_INFLUENCE_WORK = 3e9; // Work: up to this, influences keep all states, or else seek all digits.
    double INFLUENCE_GAP = 1e-10; // Relative to the largest influence: the most that a wide network may leave open.
    int MAX_MATRIX_SLOTS = 9; // Vertices in a table: the most for a cached matrix for each kind of step.
    int MIN_MATRIX_STEPS = 1000; // Steps: the fewest for which those matrices are tried.
    double MATRIX_SHARE = 0.08; // Share of the work of a plain pass: what may go into those matrices.
    double MAX_MATRIX_WORK = 2e8; // Work: the most that may go into them.
    int MAX_REPORTED_NETWORK_WIDTH = 1000; // Width: up to this a refusal finds out how wide a network is.

    // Networks: the recurrence over subsets, and bounds from regions.
    int MAX_SUBSET_VERTICES = 22; // Vertices: with more, the recurrence passes the limit of work.
    int MAX_ONE_WAY_SUBSET_VERTICES = 16; // Vertices: the same over one-way links, where it keeps 3^k numbers.
    double WORK_PER_SUBSET_PAIR = 3; // Work for each pair of disjoint sets in the recurrence.
    double SUBSET_WORK_BEFORE_DECOMPOSING = 1e6; // Work: a network that it solves sooner is not even decomposed.
    int MAX_REGION_WIDTH = 8; // Width: a network this narrow is no harder than its regions.
    double REGION_GROWTH = 1.8; // Factor: how much larger each region is than the one before.
    double REGION_WORK_GROWTH = 3; // Factor: how much more work each of its links may take.
    int MAX_REGION_LEVELS = 16; // Regions: the most that are tried.
    double REGION_WORK = 1e9; // Work: what goes into regions before a network is refused.

    // Recursions: lineages, sampling and chains.
    int MAX_CLOSED_WIDTH = 12; // Width: the lineage of a wider graph with cycles is not built to be compiled.
    double WORK_PER_PATH_LINK = 50; // Work for each link of each simple path that is listed.
    double MAX_PATH_WORK = 1e8; // Work: the most for listing the paths of one lineage.
    double PATH_WORK_PER_ANSWER = 1e5; // Work: if paths take more for each answer, all start from the graph's lineage.
    double RARE_ANSWER = 1.0 / 256; // Probability: an answer about this rare is sampled alone.
    double RARE_CUTS = 0.05; // Probability: the most that its cuts may have for that.
    double SMALL_CUT = 0.8; // Sum of the probabilities of a cut: with more, sampling gains nothing by it.
    int MAX_SMALL_CUTS = 256; // Cuts: the most that are looked for.
    int MAX_LIVE_VERTICES = 8; // Vertices: with more reached at once, a recursion is no chain.
    double CHAIN_WORK = 1e8; // Work: what the forward algorithm may take before a recursion counts as no chain.
    double CHAIN_WORK_PER_ITEM = 5e4; // Work: the same, for each arc.
    double WORK_PER_CHAIN_TERM = 100; // Work for each term of each condition that it looks at.

    // Formulas.
    int NARROW_FORMULA = 16; // Width: up to this there is no preprocessing, and a search keeps to the decomposition.
    double PREPROCESSING_WORK = 3e9; // Work: the most that preprocessing may take.
    int WIDE_FORMULA = 30; // Width: past this a search may take for ever, so small PS-width is worth a try.
    int DEEP_FORMULA = 150; // Levels: past this, a search costs more than a dynamic program.
    double FORMULA_TABLES_WORK = 4e9; // Work: what tables may cost while there is another method to try.
    double FORMULA_SEARCH_WORK = 2e8; // Work: enough for a search where propagation makes the width irrelevant.
    int NARROW_PROJECTION_WIDTH = 12; // Width: a formula this narrow is projected on its d-SDNNF.
    int PROJECTION_GROWTH = 64; // Factor: how much larger that may make the d-SDNNF.
    long MAX_CLAUSE_FORM_WIRES = 20_000_000; // Wires: the most that are read to see whether a circuit is a CNF or DNF.
    long BETA_STEPS = 60_000_000; // Steps: what a try at β-acyclicity may take. It is about a second.
    long BETA_STEPS_PER_LITERAL = 30; // Steps: as many more for each literal, so that linear cases always finish.
    long PS_WIDTH_STEPS = 12_000_000; // Steps: what a try at small PS-width may take along each decomposition.
    long MAX_PS_WIDTH_LITERALS = PS_WIDTH_STEPS / 16; // Literals: a formula with more gets no such try.
    long FACTOR_GROWTH = 256; // Factor: past this many times a circuit's size, its factors give way to SDD apply.

    // Witnesses.

    long WITNESS_STEPS = 100_000; // Steps: what the search may take before the minimal models are compiled.
    long WITNESS_STEPS_PER_NODE = 2; // Steps: as many more for each node of the lineage.
    long WITNESS_STEPS_PER_MEMBER = 100; // Steps: as many more for each row of a witness that it has found.

    /** Returns the allowance of a trial, given the work of the cheapest method that it could save. */
    static double trialWork(double rivalWork) {
        return rivalWork / (rivalWork < QUICK_WORK ? 32 : 4);
    }
}
