package org.h2prob.compiler.internal.base;

import org.h2prob.compiler.LimitExceededException;

/** A sum or another aggregate can have so many values that its distribution is out of reach. */
public final class TooManyValuesException extends LimitExceededException {
    private static final long serialVersionUID = 1L;

    public TooManyValuesException() {
        super("An aggregate has too many possible values for an exact distribution. PROB_EXPECTED and PROB_STDDEV give"
                + " its mean and spread, PROB_APPROX the chance that it passes a limit, and PROB_SIMULATE its"
                + " quantiles; or round the values to a coarser unit before adding them");
    }
}
