package org.h2prob.lineage.internal.aggregate;

import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.relation.Conditions;
import org.h2prob.lineage.internal.relation.Gates;

/** What the evaluation of one grouped relation works with. The budget is for memory that is not needed afterwards. */
record Evaluation(Database database, Gates gates, Conditions conditions, Budget budget) {}
