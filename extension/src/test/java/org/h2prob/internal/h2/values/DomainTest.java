package org.h2prob.internal.h2.values;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.DriverManager;
import java.sql.SQLException;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.result.ResultInterface;
import org.h2.value.DataType;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DomainTest {
    private static final String VALUES = """
            1, CAST(1 AS SMALLINT), -3, CAST(1 AS BIGINT), 9007199254740993, 16777217, 1.0, 1.00, 0.1, 100.0, 100, 1e2,
            CAST(0.1 AS REAL), CAST(0.1 AS DOUBLE), CAST(16777216 AS REAL), CAST(9007199254740992 AS DOUBLE), 0,
            CAST('NaN' AS DOUBLE), CAST('Infinity' AS REAL), CAST('-0.0' AS DOUBLE), CAST('Infinity' AS DECFLOAT),
            'a', 'A', 'a ', 'ä', 'b', '', CAST('a' AS CHAR(3)), CAST('A' AS CHAR(1)), CAST('A' AS VARCHAR_IGNORECASE),
            CAST('b' AS VARCHAR_IGNORECASE), DATE '2026-01-01', TIMESTAMP '2026-01-01 00:00:00',
            TIMESTAMP '2026-01-01 00:00:01', TIMESTAMP WITH TIME ZONE '2026-01-01 00:00:00+00',
            TIMESTAMP WITH TIME ZONE '2026-01-01 01:00:00+01', TRUE, FALSE, X'01', X'0100', CAST(X'01' AS BINARY(2)),
            INTERVAL '1' DAY, INTERVAL '2' DAY, INTERVAL '24' HOUR, JSON '1', JSON '[1]'
            """;

    @ParameterizedTest
    @ValueSource(strings = {"", ";COLLATION=ENGLISH STRENGTH PRIMARY", ";MODE=MySQL"})
    void codesAndRanksCompareAsH2Does(String options) throws SQLException {
        try (JdbcConnection connection = (JdbcConnection) DriverManager.getConnection("jdbc:h2:mem:" + options)) {
            SessionLocal session = (SessionLocal) connection.getSession();
            ResultInterface row = session.prepare("SELECT " + VALUES).query(1);
            row.next();
            for (Value left : row.currentRow()) {
                for (Value right : row.currentRow()) {
                    check(left, right, session);
                }
            }
        }
    }

    private static void check(Value left, Value right, SessionLocal session) {
        Domain domain = Domain.comparing(left.getType(), right.getType(), session);
        if (DataType.isNumericType(left.getValueType()) && DataType.isNumericType(right.getValueType())) {
            assertThat(domain).isNotNull();
        }
        if (domain != null) {
            Dictionary dictionary = domain.open(session, Budget.standard());
            int leftCode = dictionary.code(left);
            int rightCode = dictionary.code(right);
            int[] ranks = dictionary.ranks();
            assertThat(Integer.compare(ranks[leftCode], ranks[rightCode]))
                    .as("%s with %s", left.getSQL(0), right.getSQL(0))
                    .isEqualTo(Integer.signum(session.compare(left, right)));
        }
    }
}
