-- One query to a line. Each must have the answers that H2 gives it, summed over all worlds.

-- Equality and order across types
SELECT r.id, s.y FROM r JOIN s ON r.n = s.x
SELECT r.id, s.y FROM r JOIN s ON r.n = s.f
SELECT r.id, s.y FROM r JOIN s ON r.x < s.f
SELECT r.id, s.y FROM r JOIN s ON r.n >= s.y
SELECT r.id, s.y FROM r JOIN s ON r.name = s.label
SELECT r.id, s.y FROM r JOIN s ON r.name > s.label
SELECT r.id, s.y FROM r JOIN s ON r.code = s.label
SELECT r.id, s.y FROM r JOIN s ON r.code <> s.label
SELECT r.id, s.y FROM r JOIN s ON r.x = s.digits
SELECT r.id, s.y FROM r JOIN s ON r.n = s.digits
SELECT r.id, s.y FROM r JOIN s ON r.x < s.digits || '.25'
SELECT r.id, s.y FROM r JOIN s ON r.code = CAST(UPPER(s.label) AS VARCHAR_IGNORECASE)
SELECT r.id, s.y FROM r JOIN s ON r.d = s.at
SELECT r.id, s.y FROM r JOIN s ON r.d < s.at
SELECT a.id, b.id FROM r a JOIN r b ON a.e < b.e
SELECT r.id, s.y FROM r JOIN s ON r.e = CAST(s.e AS VARCHAR)
SELECT r.id, s.y FROM r JOIN s ON r.a = s.a
SELECT r.id, s.y FROM r JOIN s ON r.a <> s.a
SELECT r.id, s.y FROM r JOIN s ON r.a IS NOT DISTINCT FROM s.a
SELECT r.id, s.y FROM r JOIN s ON s.y = ANY(r.a)
SELECT a.id, b.id FROM r a, r b WHERE a.name = b.name AND CAST(a.name AS VARCHAR) || b.id <> CAST(b.name AS VARCHAR) || a.id
SELECT CAST(r.name AS VARCHAR) || s.label FROM r JOIN s ON r.name = s.label
SELECT CAST(r.n AS VARCHAR) || '/' || s.f FROM r JOIN s ON r.n = s.f
SELECT r.n, s.f, r.code, r.d, r.e, s.at FROM r JOIN s ON r.x = s.x
SELECT r.x / s.y, r.n / 3 + s.x FROM r, s WHERE s.y <> 0
SELECT r.a, s.a[1] + r.a[2] FROM r, s

-- Rows
SELECT r.id, s.y FROM r, s WHERE (r.x, r.id) < (s.x, s.y)
SELECT r.id, s.y FROM r, s WHERE NOT (r.x, r.id) >= (s.x, s.y)
SELECT r.id, s.y, (r.x, r.id) = (s.x, s.y) FROM r, s
SELECT r.id, s.y FROM r, s WHERE (r.x, s.y) = (1, 2)
SELECT r.id, s.y FROM r, s WHERE (r.x, s.y) IN ((1, 2), (2, 0))
SELECT r.id, s.y FROM r, s WHERE (r.x, s.y) IS NOT NULL
SELECT r.id, s.y FROM r, s WHERE (r.x, r.x) IS DISTINCT FROM (s.x, s.y)
SELECT id, (x, id + 1) IN (SELECT x, y FROM s) FROM r
SELECT id FROM r WHERE (x, id) NOT IN (SELECT x, y FROM s)
SELECT id, (x, id) <> ALL (SELECT x, y FROM s) FROM r
SELECT id, (x, id) < ANY (SELECT x, y FROM s) FROM r
SELECT id, (x, id) = ALL (SELECT x, y FROM s) FROM r

-- Three-valued logic
SELECT r.id, s.y FROM r, s WHERE (r.x = s.x) IS NOT TRUE
SELECT r.id, s.y FROM r, s WHERE (r.x = s.x) IS FALSE
SELECT r.id, s.y FROM r, s WHERE (r.x < s.y OR r.x = s.x) IS UNKNOWN
SELECT r.id, s.y FROM r, s WHERE r.x NOT IN (s.x, s.y)
SELECT r.id, s.y FROM r, s WHERE r.id NOT BETWEEN s.x AND s.y
SELECT r.id, s.y FROM r, s WHERE r.id BETWEEN SYMMETRIC s.x AND s.y
SELECT r.id, s.y FROM r, s WHERE r.x + s.y IS NULL
SELECT id FROM r WHERE x IS DISTINCT FROM ALL (SELECT x FROM s)
SELECT id FROM r WHERE x IS NOT DISTINCT FROM ANY (SELECT x FROM s)
SELECT id FROM r WHERE NOT (x >= ANY (SELECT y FROM s))
SELECT id, x > ALL (SELECT y FROM s), x IN (SELECT y FROM t) FROM r
SELECT id FROM r WHERE (x IN (SELECT x FROM s)) = (x IN (SELECT y FROM t))
SELECT id FROM r WHERE (x IN (SELECT y FROM s)) IS NOT NULL
SELECT id FROM r WHERE (EXISTS (SELECT 1 FROM t WHERE y = x)) IN (SELECT y > 1 FROM s)
SELECT id FROM r WHERE NOT COALESCE(x IN (SELECT y FROM s), TRUE)
SELECT id FROM r WHERE COALESCE(x IN (SELECT y FROM s), x = 1) IS NOT FALSE
SELECT id FROM r WHERE NOT (COALESCE(x IN (SELECT y FROM s), NULL) IS NULL)
SELECT id, CASE WHEN EXISTS (SELECT 1 FROM s WHERE s.x = r.x) THEN 'a' WHEN x NOT IN (SELECT y FROM t) THEN 'b' END FROM r
SELECT CASE WHEN EXISTS (SELECT 1 FROM s) THEN 1 WHEN NOT EXISTS (SELECT 1 FROM t WHERE EXISTS (SELECT 1 FROM s)) THEN 2 END
SELECT id FROM r WHERE 2 IN (SELECT y FROM s) AND NULL NOT IN (SELECT y FROM t)
SELECT id FROM (SELECT id, x IN (SELECT x FROM s) hit FROM r) WHERE hit OR hit IS NULL
SELECT id, hit, NOT hit FROM (SELECT id, x IN (SELECT y FROM s) hit FROM r) WHERE hit IS NOT FALSE

-- Correlation
SELECT id FROM r WHERE EXISTS (SELECT 1 FROM s WHERE r.x IS NULL)
SELECT id FROM r WHERE NOT EXISTS (SELECT 1 FROM s WHERE s.y < r.x OR s.x = r.id)
SELECT id FROM r WHERE NOT EXISTS (SELECT 1 FROM s WHERE s.x = r.x AND s.x = r.id AND s.y + r.id > 2)
SELECT id FROM r WHERE NOT EXISTS (SELECT 1 FROM s WHERE r.x = r.id)
SELECT id FROM r WHERE id IN (SELECT r.x FROM s)
SELECT id FROM r WHERE id NOT IN (SELECT s.x + r.x - 1 FROM s WHERE s.x > 0)
SELECT id FROM r WHERE EXISTS (SELECT x FROM s WHERE s.x = r.x UNION SELECT y FROM t WHERE t.y = r.id)
SELECT id FROM r WHERE NOT EXISTS (SELECT r.x FROM t EXCEPT SELECT y FROM s)
SELECT id FROM r WHERE EXISTS (SELECT r.id INTERSECT SELECT y FROM s)
SELECT id FROM r WHERE id IN (SELECT y FROM t UNION SELECT x + 1 FROM c WHERE c.x = r.x + 1)
SELECT id FROM r WHERE EXISTS (SELECT 1 FROM s WHERE s.x = r.x LIMIT 1)
SELECT id FROM r WHERE EXISTS (SELECT 1 FROM r WHERE x = 2) AND NOT EXISTS (SELECT 1 FROM r q WHERE q.id > r.id)
SELECT tag FROM c WHERE EXISTS (SELECT 1 FROM s LEFT JOIN t ON t.y = s.y AND t.y > c.x WHERE t.y IS NULL AND s.x = c.x)
SELECT r.id, s.y FROM r, s WHERE NOT EXISTS (SELECT 1 FROM t WHERE t.y = r.x + s.y OR t.y = s.y)

-- Outer joins
SELECT r.id, s.y, t.y FROM r LEFT JOIN (s JOIN t ON s.y = t.y) ON r.x = s.x
SELECT r.id, s.y, t.y FROM r LEFT JOIN (s LEFT JOIN t ON s.y = t.y) ON r.x = s.x
SELECT r.id, s.y, t.y FROM r JOIN s ON r.x = s.x RIGHT JOIN t ON t.y = s.y
SELECT r.id, s.y, t.y FROM r LEFT JOIN s ON r.x = s.x JOIN t ON t.y = COALESCE(s.y, 0)
SELECT r.id, s.y, t.y FROM r, t LEFT JOIN s ON s.y = t.y WHERE r.x = s.x OR s.x IS NULL
SELECT r.id, s._ROWID_ FROM r LEFT JOIN s ON r.x = s.x
SELECT r.id, s.y FROM r LEFT JOIN s ON r.x = s.x AND s._ROWID_ > 1 WHERE s._ROWID_ IS NOT NULL
SELECT r.id, c.tag FROM r LEFT JOIN c ON r.x = c.x
SELECT c.tag, r.id FROM c LEFT JOIN r ON r.x = c.x AND c.tag <> 'two'
SELECT r.id, s.y FROM r LEFT JOIN s ON FALSE
SELECT r.id, s.y FROM r LEFT JOIN s ON TRUE
SELECT r.id, s.y FROM r LEFT JOIN s ON s.x = r.x AND s.y IN (SELECT y FROM t WHERE t.y > r.id)
SELECT r.id, v.one FROM r LEFT JOIN (SELECT x, 1 one FROM s) v ON v.x = r.x
SELECT t.y, v.five, v.y FROM t LEFT JOIN padded v ON v.id = t.y
SELECT r.id, v FROM r LEFT JOIN either ON v = r.id + 4
SELECT * FROM (SELECT x, id FROM r) RIGHT JOIN (SELECT x, y FROM s) USING (x)
SELECT r.id, q.name IS NULL FROM r LEFT JOIN r q ON q.name = r.name AND q.id > r.id

-- Views, set operations and grouping
SELECT * FROM rs WHERE total > rx
SELECT a.v, b.v FROM either a JOIN either b ON a.v < b.v
SELECT v / 2 FROM either WHERE v IS NOT NULL
SELECT v / 2 FROM (SELECT x v FROM r UNION SELECT f FROM s)
SELECT v FROM (SELECT x v FROM r UNION ALL SELECT NULL) JOIN t ON v IS DISTINCT FROM t.y
SELECT x FROM r INTERSECT SELECT f FROM s
SELECT n FROM r EXCEPT SELECT x FROM s
SELECT 1 FROM (SELECT name FROM r EXCEPT SELECT label FROM s) WHERE name = 'wren'
SELECT a FROM r INTERSECT SELECT a FROM s
(SELECT x FROM r UNION SELECT y FROM t) EXCEPT (SELECT x FROM s INTERSECT SELECT x FROM c) ORDER BY 1
SELECT x FROM r UNION SELECT MAX(x) + 5 FROM c
SELECT x + 1 k FROM r GROUP BY x HAVING x + 1 > 2
SELECT x + 1 k FROM r GROUP BY k
SELECT x FROM r GROUP BY x, id HAVING x IN (SELECT y FROM t) OR id = 3
SELECT id, n FROM r GROUP BY id
SELECT x FROM r GROUP BY x ORDER BY COUNT(*)
TABLE t
SELECT * FROM t NATURAL JOIN s
SELECT q.b FROM t q(a, b, c) WHERE q.a = 1
SELECT PUBLIC.t."odd ""name" + PUBLIC.r.x FROM PUBLIC.t, PUBLIC.r
SELECT * EXCEPT (a, name, p) FROM r

-- Anything over certain rows
SELECT id, counts.n FROM r JOIN counts USING (x)
SELECT id, (SELECT COUNT(*) FROM c WHERE c.x = r.x) FROM r
SELECT r.id, s.y FROM r, s WHERE (SELECT COUNT(*) FROM c WHERE c.x = r.x OR c.x = s.y) = 2
SELECT id FROM r WHERE EXISTS (SELECT 1 FROM c r WHERE r.x = id ORDER BY tag LIMIT 1)
SELECT id, k FROM r JOIN (SELECT x, ROW_NUMBER() OVER (ORDER BY tag) k FROM c) USING (x)
SELECT id FROM r JOIN SYSTEM_RANGE(2, 5) g ON g.x = r.id
SELECT id, v FROM r JOIN UNNEST(ARRAY[1, 3]) u(v) ON v = id
SELECT id FROM r JOIN TABLE(k INT = (1, 2)) ON k = x
SELECT x, x, COUNT(*) FROM c GROUP BY x
SELECT x FROM c ORDER BY tag DESC LIMIT 2
VALUES (1, 'a'), (2, 'b')
SELECT id FROM r, DUAL WHERE x = two OR x = @v - 1
SELECT my_max(r.id, t.y) FROM r, t
SELECT id FROM r JOIN INFORMATION_SCHEMA.COLUMNS ON ORDINAL_POSITION = x AND TABLE_NAME = 'C' AND COLUMN_NAME = 'TAG'
SELECT CASE WHEN s.y <> 0 THEN r.id + 4 / s.y END FROM r, s
SELECT r.id || '"h2prob row".' || U&'\0000' || s.label FROM r, s

-- WITH
WITH w AS (SELECT x FROM c WHERE tag LIKE 't%') SELECT id FROM r WHERE x IN (SELECT x FROM w)
WITH w AS (SELECT x FROM c), v AS (SELECT MAX(x) m FROM w) SELECT id FROM r, v WHERE x = m
WITH w AS (SELECT x FROM c) SELECT r.id FROM r, s WHERE r.x + s.x IN (SELECT x FROM (SELECT x FROM w))
WITH w AS (SELECT x FROM c) SELECT id FROM (SELECT id FROM r WHERE x IN (SELECT x FROM w))
WITH w(k) AS (SELECT x FROM r) SELECT k FROM w WHERE k NOT IN (SELECT k + 1 FROM w WHERE k > 0)
WITH w AS (SELECT 1 x) SELECT id FROM with_inside JOIN w ON id > x
WITH w AS (SELECT x FROM r), v AS (SELECT y FROM s) SELECT * FROM w, v WHERE x < y
WITH RECURSIVE k(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM k WHERE i < 3), m(j) AS (SELECT MAX(i) FROM k UNION ALL SELECT j - 2 FROM m WHERE j > 1) SELECT id FROM r, m WHERE id = j
SELECT id FROM r WHERE x IN (WITH w AS (SELECT y FROM s) SELECT y FROM w)
SELECT id FROM r WHERE x IN (WITH w AS (SELECT x FROM c) SELECT MAX(x) FROM w)
WITH RECURSIVE k(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM k WHERE i < 2) SELECT id, b.i FROM r, k a, k b WHERE id = a.i
WITH RECURSIVE k(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM k WHERE i < 3) SELECT id FROM r WHERE id = (SELECT MAX(i) FROM k)
WITH RECURSIVE k(i, path) AS (SELECT 1, 'a' UNION ALL SELECT i + 1, path || label FROM k JOIN s ON x = i) SELECT * FROM k
WITH RECURSIVE k(i, w) AS (SELECT 1, 1.0 UNION ALL SELECT i + 1, w * n FROM k JOIN r ON x = i) SELECT i FROM k WHERE w > 2
WITH RECURSIVE k(i) AS (SELECT y FROM t UNION ALL SELECT i + 1 FROM k WHERE i + 1 IN (SELECT id FROM r)) SELECT i FROM k

-- More disjuncts than are distributed
SELECT r.id, s.y FROM r, s WHERE (r.x = s.x OR r.x < s.y) AND (r.id = s.x OR r.id < s.y) AND (r.n = s.f OR r.n > s.y) AND (r.x <> s.y OR r.id <> s.y) AND (r.d = s.at OR r.d < s.at) AND (r.id <= s.x OR r.x IN (SELECT y FROM t)) AND (r.x <= s.x OR r.x > s.f) AND (r.id >= s.x OR NOT EXISTS (SELECT 1 FROM t))
