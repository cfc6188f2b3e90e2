-- Adds h2prob to the current schema. It is safe to run again.

CREATE DOMAIN IF NOT EXISTS PROBABILITY AS DOUBLE PRECISION CHECK (VALUE IS NOT NULL AND VALUE BETWEEN 0 AND 1);

CREATE ALIAS IF NOT EXISTS PROB FOR 'org.h2prob.SqlFunctions.prob';
CREATE ALIAS IF NOT EXISTS PROB_LOG FOR 'org.h2prob.SqlFunctions.probLog';
CREATE ALIAS IF NOT EXISTS PROB_GIVEN FOR 'org.h2prob.SqlFunctions.probGiven';
CREATE ALIAS IF NOT EXISTS PROB_APPROX FOR 'org.h2prob.SqlFunctions.probApprox';
CREATE ALIAS IF NOT EXISTS PROB_ANSWERS FOR 'org.h2prob.SqlFunctions.probAnswers';
CREATE ALIAS IF NOT EXISTS PROB_ANSWERS_GIVEN FOR 'org.h2prob.SqlFunctions.probAnswersGiven';
CREATE ALIAS IF NOT EXISTS PROB_ANSWERS_APPROX FOR 'org.h2prob.SqlFunctions.probAnswersApprox';
CREATE ALIAS IF NOT EXISTS PROB_BOUNDS FOR 'org.h2prob.SqlFunctions.probBounds';
CREATE ALIAS IF NOT EXISTS PROB_EXPLAIN FOR 'org.h2prob.SqlFunctions.probExplain';
CREATE ALIAS IF NOT EXISTS PROB_WORLDS FOR 'org.h2prob.SqlFunctions.probWorlds';
CREATE ALIAS IF NOT EXISTS PROB_TOP_WORLDS FOR 'org.h2prob.SqlFunctions.probTopWorlds';
CREATE ALIAS IF NOT EXISTS PROB_SAMPLE FOR 'org.h2prob.SqlFunctions.probSample';
CREATE ALIAS IF NOT EXISTS PROB_SIMULATE FOR 'org.h2prob.SqlFunctions.probSimulate';
CREATE ALIAS IF NOT EXISTS PROB_EXPECTED FOR 'org.h2prob.SqlFunctions.probExpected';
CREATE ALIAS IF NOT EXISTS PROB_STDDEV FOR 'org.h2prob.SqlFunctions.probStddev';
CREATE ALIAS IF NOT EXISTS PROB_WITNESSES FOR 'org.h2prob.SqlFunctions.probWitnesses';
CREATE ALIAS IF NOT EXISTS PROB_FACTS FOR 'org.h2prob.SqlFunctions.probFacts';
CREATE ALIAS IF NOT EXISTS PROB_SHAPLEY FOR 'org.h2prob.SqlFunctions.probShapley';
CREATE ALIAS IF NOT EXISTS PROB_COUNT FOR 'org.h2prob.SqlFunctions.probCount';
CREATE ALIAS IF NOT EXISTS PROB_EXPORT FOR 'org.h2prob.SqlFunctions.probExport';
CREATE ALIAS IF NOT EXISTS PROB_EXCLUSIVE FOR 'org.h2prob.SqlFunctions.probExclusive';
CREATE ALIAS IF NOT EXISTS PROB_INDEPENDENT FOR 'org.h2prob.SqlFunctions.probIndependent';
