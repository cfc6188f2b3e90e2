package org.h2prob.lineage.internal.route.network;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * Passes over a network that drop fewer and fewer states, until the gap is as small as is asked.
 *
 * <p>Both the gap and the work follow a power of the threshold fairly well. So the last two rounds tell which threshold will do, what it
 * will take, and whether there is any hope.
 */
final class Rounds {
    /** How the gap and the work go with the threshold, until two rounds have shown it. */
    private static final double USUAL_GAP_POWER = 0.7;

    private static final double USUAL_WORK_POWER = 0.25;

    /** The least power that is believed, so that a plateau leads to a long step and not an endless one. */
    private static final double LEAST_POWER = 0.1;

    private final Transitions transitions;
    private final Pass pass;
    private final boolean needsEnd;
    private @Nullable Round last;
    private double gapPower = USUAL_GAP_POWER;
    private double workPower = USUAL_WORK_POWER;
    private boolean isOver;

    /** Runs one round, and keeps what it shows. */
    interface Pass {
        Shortfall run(StepRunner runner, Budget scope);
    }

    /**
     * How far a round is from the end.
     *
     * @param factor by which the gap is wider than it may be, or 0 if it is not
     */
    record Shortfall(double gap, double factor) {}

    private record Round(double threshold, double work, Shortfall shortfall) {}

    /** Takes whether rounds are of no use unless the last one is reached. */
    Rounds(Transitions transitions, boolean needsEnd, Pass pass) {
        this.transitions = transitions;
        this.needsEnd = needsEnd;
        this.pass = pass;
    }

    /** Runs the rounds that an allowance is likely to last for, and returns whether the gap has closed. */
    boolean improve(Allowance allowance) {
        while (!isOver && isWorthAnother(allowance)) {
            try (Budget scope = allowance.budget().scope()) {
                run(nextThreshold(), allowance, scope);
            } catch (LimitExceededException limit) {
                // The earlier rounds stand, unless this is the caller's own signal to stop.
                allowance.budget().check();
                isOver = !(limit instanceof Allowance.Exhausted);
                break;
            }
        }
        return last != null && last.shortfall.factor == 0;
    }

    private boolean isWorthAnother(Allowance allowance) {
        Round round = last;
        if (round == null) {
            return true;
        }
        double toFinish = round.work * Math.pow(round.shortfall.factor, workPower / gapPower);
        boolean isHopeless = needsEnd && round.work > Tuning.NETWORK_WORK_BEFORE_GIVING_UP && toFinish > Tuning.NETWORK_HOPE * allowance.ceiling();
        return !isHopeless && round.work * Math.pow(round.threshold / nextThreshold(), workPower) <= allowance.left();
    }

    private double nextThreshold() {
        Round round = last;
        if (round == null) {
            Schedule schedule = transitions.schedule;
            boolean isQuick = schedule.exactWork() < Tuning.QUICK_NETWORK_WORK + Tuning.QUICK_NETWORK_WORK_PER_STEP * schedule.size();
            return isQuick ? StepRunner.FLOOR : Tuning.FIRST_NETWORK_THRESHOLD;
        }
        double enough = Math.pow(3 * round.shortfall.factor, 1 / gapPower);
        double affordable = Math.pow(Tuning.NETWORK_ROUND_GROWTH, 1 / workPower);
        // Stopping just short of the end would mean one more round that is hardly larger.
        double step = enough > affordable ? Math.min(affordable, Math.sqrt(enough)) : enough;
        return Math.max(StepRunner.FLOOR, round.threshold / Math.max(2, step));
    }

    private void run(double threshold, Allowance allowance, Budget scope) {
        double before = allowance.spent();
        Shortfall shortfall = pass.run(new StepRunner(transitions, threshold, Tuning.SMALL_NETWORK_TABLE, allowance, scope), scope);
        Round round = new Round(threshold, 1 + allowance.spent() - before, shortfall);
        isOver = shortfall.factor == 0 || threshold == StepRunner.FLOOR;
        if (last != null && !isOver) {
            double step = Math.log(last.threshold / threshold);
            gapPower = Math.max(LEAST_POWER, Math.log(last.shortfall.gap / shortfall.gap) / step);
            workPower = Math.max(LEAST_POWER, Math.log(round.work / last.work) / step);
        }
        last = round;
    }
}
