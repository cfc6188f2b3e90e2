package org.h2prob.lineage.internal;

/**
 * The possible answers of a query, with lineages that share one circuit. The arrays may be longer than needed.
 *
 * @param columns the codes of each column of the query
 * @param outputs the literal of each answer
 * @param shared the circuit of all answers; its own output means nothing
 */
public record AnswerLineages(int size, int[][] columns, int[] outputs, Lineage shared) {
    /** Returns the lineage of one answer, in constant time. */
    public Lineage lineage(int answer) {
        return new Lineage(shared.circuit().withOutput(outputs[answer]), shared.distribution(), shared.monotone());
    }
}
