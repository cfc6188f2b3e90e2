-- PostgreSQL's catalog tables, with the columns that its clients read and H2's own versions lack.
-- Each paragraph is a common table expression, which PostgresCatalog puts before a query that names it.

pg_namespace AS (
  SELECT oid, nspname, 0 AS nspowner, CAST(NULL AS VARCHAR ARRAY) AS nspacl FROM pg_catalog.pg_namespace)

-- The users' tables and views. relvisible is ours, and stands for the function pg_table_is_visible.
pg_class AS (
  SELECT c.oid, relname, relnamespace, CAST(relkind AS VARCHAR) AS relkind, nspname = CURRENT_SCHEMA AS relvisible,
    0 AS relowner, 0 AS relam, 0 AS reloftype, 0 AS reltablespace, 0 AS reltoastrelid, relpages, reltuples,
    0 AS relchecks, 0 AS reltriggers, 'p' AS relpersistence, FALSE AS relhasindex, FALSE AS relhasoids,
    FALSE AS relhasrules, FALSE AS relhassubclass, FALSE AS relhastriggers, FALSE AS relispartition,
    CAST(NULL AS VARCHAR ARRAY) AS reloptions, CAST(NULL AS VARCHAR ARRAY) AS relacl
  FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
  WHERE relkind <> 'i' AND nspname NOT IN ('pg_catalog', 'information_schema'))

pg_tables AS (
  SELECT nspname AS schemaname, relname AS tablename
  FROM pg_catalog.pg_class JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
  WHERE relkind = 'r' AND nspname NOT IN ('pg_catalog', 'information_schema'))

pg_views AS (
  SELECT nspname AS schemaname, relname AS viewname
  FROM pg_catalog.pg_class JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
  WHERE relkind = 'v' AND nspname NOT IN ('pg_catalog', 'information_schema'))

pg_attribute AS (
  SELECT attrelid, attname, atttypid, attlen, attnum, atttypmod, attnotnull, attisdropped, atthasdef,
    0 AS attcollation, '' AS attidentity, '' AS attgenerated, 'p' AS attstorage, -1 AS attstattarget,
    CAST(NULL AS VARCHAR ARRAY) AS attacl
  FROM pg_catalog.pg_attribute)

-- The types that H2 sends, by PostgreSQL's names for them, and two whose sizes drivers ask for.
pg_type AS (
  SELECT t.oid, t.typname, n.oid AS typnamespace, t.typlen, 'b' AS typtype, ',' AS typdelim, 0 AS typrelid, t.typelem,
    0 AS typarray, 0 AS typbasetype, -1 AS typtypmod, 0 AS typcollation, FALSE AS typnotnull,
    CAST(NULL AS VARCHAR) AS typdefault, CASE WHEN t.typelem = 0 THEN t.typname || 'in' ELSE 'array_in' END AS typinput
  FROM (VALUES (16, 'bool', 1, 0), (17, 'bytea', -1, 0), (20, 'int8', 8, 0), (21, 'int2', 2, 0), (23, 'int4', 4, 0),
    (25, 'text', -1, 0), (700, 'float4', 4, 0), (701, 'float8', 8, 0), (705, 'unknown', -2, 0), (1005, '_int2', -1, 21),
    (1007, '_int4', -1, 23), (1015, '_varchar', -1, 1043), (1042, 'bpchar', -1, 0), (1043, 'varchar', -1, 0),
    (1082, 'date', 4, 0), (1083, 'time', 8, 0), (1114, 'timestamp', 8, 0), (1184, 'timestamptz', 8, 0),
    (1266, 'timetz', 12, 0), (1700, 'numeric', -1, 0), (19, 'name', 64, 0), (26, 'oid', 4, 0)
  ) t(oid, typname, typlen, typelem)
  JOIN pg_catalog.pg_namespace n ON nspname = 'pg_catalog')

pg_database AS (
  SELECT oid, 'h2prob' AS datname, encoding, datallowconn, datacl, datdba, dattablespace, datlastsysoid,
    FALSE AS datistemplate, 'C' AS datcollate, 'C' AS datctype
  FROM pg_catalog.pg_database)

pg_settings AS (
  SELECT name, setting FROM pg_catalog.pg_settings UNION ALL VALUES ('max_index_keys', '32'))

-- These have no rows, and are here for outer joins.
pg_constraint AS (
  SELECT oid, conname, contype, conrelid, confrelid, conkey, 0 AS conindid FROM pg_catalog.pg_constraint WHERE FALSE)

pg_collation AS (
  SELECT 0 AS oid, '' AS collname, 0 AS collnamespace WHERE FALSE)
