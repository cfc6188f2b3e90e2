package org.h2prob.lineage.internal.query;

import java.util.List;

/**
 * A conjunction of goals over variables numbered from 0, projected on some of them.
 *
 * @param head the variable of each column, with repeats allowed
 * @param domains the domain of each variable
 */
public record Rule(int[] head, List<Goal> goals, int[] domains) {}
