package org.h2prob.lineage.internal.route.network;

/** The numbers of policy for networks. */
public final class NetworkTuning {
private NetworkTuning() {}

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

    /** Factor: the most that a round should take of the work of the one before. */
    public static final double NETWORK_ROUND_GROWTH = 6;

    /** Work: shorter rounds tell too little of how the gap closes to give up on it. */
    public static final double NETWORK_WORK_BEFORE_GIVING_UP = 5e8;

    /** Factor: how far past the limit the expected work may be, since tables grow more slowly as they fill. */
    public static final double NETWORK_HOPE = 10;

    /** Vertices: with more, the recurrence over their subsets passes the limit of work. */
    public static final int MAX_SUBSET_VERTICES = 22;

    /** Work for each pair of disjoint sets in that recurrence. */
    public static final double WORK_PER_SUBSET_PAIR = 3;

    /** Work: a network that this recurrence solves sooner is not even decomposed. */
    public static final double SUBSET_WORK_BEFORE_DECOMPOSING = 1e6;

    /** Work: up to this, influences are computed with all states. */
    public static final double EXACT_INFLUENCE_WORK = 2e10;

    /** Relative to the largest influence: what dropped states may take from any. */
    public static final double INFLUENCE_GAP = 1e-11;

    /** Width: up to this a refusal finds out how wide a network is. */
    public static final int MAX_REPORTED_NETWORK_WIDTH = 1000;

    /** Width: a network this narrow is no harder than its regions. */
    public static final int MAX_REGION_WIDTH = 8;

    /** Work for one region of the first size, the factor by which each size is larger, and the number of sizes. */
    public static final double FIRST_REGION_WORK = 1e5;

    public static final double REGION_GROWTH = 1.8;
    public static final int MAX_REGION_LEVELS = 16;

    /** Work: what goes into regions before a network is refused. */
    public static final double REGION_WORK = 1e9;

    /** Vertices: with more reached at once, a recursion is no chain. */
    public static final int MAX_LIVE_VERTICES = 8;

    /** Work, and work for each arc: what the forward algorithm may take before a recursion is seen to be no chain. */
    public static final double CHAIN_WORK = 1e8;

    public static final double CHAIN_WORK_PER_ITEM = 5e4;

    /** Work for each term of each condition that the forward algorithm looks at. */
    public static final double WORK_PER_CHAIN_TERM = 100;

    }
