package org.h2prob.lineage.internal.route.lifted;

/** The thresholds of lifted inference. */
public final class LiftedTuning {
    private LiftedTuning() {}

    // Lifted inference.

    /** Work, and work for each row: what it is taken to cost. A lineage that is cheaper is solved without it. */
    public static final double LIFTED_START_WORK = 2e7;

    public static final double LIFTED_WORK_PER_ROW = 2000;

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

}
