package org.h2prob.compiler.internal.tape;

/** The probabilities that a function is true and that it is false, neither got by subtracting the other. */
public record Odds(double holds, double fails) {
    public Odds negate() {
        return new Odds(/* holds= */ fails, /* fails= */ holds);
    }
}
