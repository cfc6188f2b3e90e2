package org.h2prob.compiler.internal.tape;

import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * A smooth d-SDNNF with its vtree, which has the variables that the circuit reads.
 *
 * @param negation the node of the opposite function, over the same variables
 */
public record Structured(Nnf nnf, int negation, Vtree vtree) {}
