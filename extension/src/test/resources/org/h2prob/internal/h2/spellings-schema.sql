-- Eight uncertain rows, with types whose equality is not identity, and NULLs.
CREATE TABLE r(id INT PRIMARY KEY, x INT, n NUMERIC(5, 2), name VARCHAR_IGNORECASE, code CHAR(3), d DATE,
  e ENUM('low', 'high'), a INT ARRAY, p PROBABILITY);
INSERT INTO r VALUES (1, 1, 1.00, 'Wren', 'a', DATE '2026-01-01', 'low', ARRAY[1, 2], 0.5),
  (2, 2, 2.50, 'WREN', 'b', DATE '2026-01-02', 'high', ARRAY[1, NULL], 0.4),
  (3, NULL, NULL, 'owl', NULL, NULL, NULL, NULL, 0.3);
CREATE TABLE s(x BIGINT, y SMALLINT, f DOUBLE PRECISION, label VARCHAR, digits VARCHAR, at TIMESTAMP,
  e ENUM('high', 'low', 'none'), a INT ARRAY, p PROBABILITY);
INSERT INTO s VALUES (1, 2, 1, 'wren', '01', TIMESTAMP '2026-01-01 00:00:00', 'low', ARRAY[1, 2], 0.6),
  (2, NULL, 2.5, 'a', '2', TIMESTAMP '2026-01-02 12:00:00', 'high', ARRAY[1, NULL], 0.7),
  (NULL, 0, NULL, 'b  ', NULL, NULL, NULL, ARRAY[2, 2], 0.2);
CREATE INDEX ON s(x);
CREATE TABLE t("odd ""name" INT, y INT NOT NULL, p PROBABILITY INVISIBLE);
INSERT INTO t("odd ""name", y, p) VALUES (1, 2, 0.9), (NULL, 0, 0.25);
CREATE TABLE c(x INT, tag VARCHAR) AS VALUES (1, 'one'), (2, 'two'), (2, 'deux'), (NULL, 'none');

CREATE VIEW rs(rx, sy, total) AS SELECT r.x, s.y, r.id + s.y FROM r JOIN s ON r.x = s.x;
CREATE VIEW either(v) AS SELECT x FROM r UNION SELECT y FROM s UNION ALL SELECT 7;
CREATE VIEW counts AS SELECT x, COUNT(*) n FROM c GROUP BY x;
CREATE VIEW with_inside AS WITH w AS (SELECT x FROM c WHERE tag <> 'one') SELECT id FROM r WHERE x IN (SELECT x FROM w);
CREATE VIEW padded AS SELECT r.id, s.y, 5 five FROM r LEFT JOIN s ON r.x = s.x;
CREATE CONSTANT two VALUE 2;
CREATE ALIAS my_max FOR 'java.lang.Math.max(int, int)';
SET @v = 2;
