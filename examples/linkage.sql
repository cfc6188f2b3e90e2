-- Record linkage with alternatives. The patients, admissions and scores are made up.
-- Three hospitals spell names their own ways, and a matcher has scored candidates for each record.

CREATE TABLE patient(id INT PRIMARY KEY, name VARCHAR, born DATE);
INSERT INTO patient VALUES
    (1, 'Maria Keller', '1951-03-04'), (2, 'Marie Keller', '1951-04-03'),
    (3, 'Jon Okafor',   '1978-11-20'), (4, 'John Okafor',  '1987-11-20');

CREATE TABLE admission(id VARCHAR PRIMARY KEY, name_given VARCHAR, admitted DATE, cost INT);
INSERT INTO admission VALUES
    ('N-17', 'Keller, M.',   '2025-01-06', 4200), ('S-02', 'Maria Kellar', '2025-01-21', 6100),
    ('W-40', 'Mari Keller',  '2025-02-12', 1800), ('N-31', 'J. Okafor',    '2025-02-03',  900),
    ('S-11', 'Okafor, Jon',  '2025-02-24', 2500), ('W-52', 'John Okafo',   '2025-05-02', 3300);

-- A record is of one patient at most. What its scores leave short of 1 is the chance of someone else.
CREATE TABLE candidate(admission VARCHAR REFERENCES admission, patient INT REFERENCES patient, p PROBABILITY);
CALL PROB_EXCLUSIVE('candidate', 'admission');
INSERT INTO candidate VALUES
    ('N-17', 1, 0.55), ('N-17', 2, 0.40), ('S-02', 1, 0.85), ('S-02', 2, 0.10),
    ('W-40', 1, 0.35), ('W-40', 2, 0.60), ('N-31', 3, 0.48), ('N-31', 4, 0.47),
    ('S-11', 3, 0.90), ('S-11', 4, 0.08), ('W-52', 3, 0.15), ('W-52', 4, 0.80);

CREATE VIEW stay AS
SELECT patient.name, admission.id, admitted, cost
FROM candidate JOIN patient ON patient = patient.id JOIN admission ON admission = admission.id;

SET @readmitted = $$
    SELECT a.name FROM stay a JOIN stay b ON a.name = b.name
    WHERE a.admitted < b.admitted AND b.admitted <= DATEADD(DAY, 30, a.admitted) $$;

-- Who came back within 30 days? Keeping only each record's best match would say yes or no.
SELECT name AS "Patient", prob AS "Readmitted" FROM PROB_ANSWERS(@readmitted) ORDER BY prob DESC;

-- Which records should a clerk look up first, to settle Maria Keller's case?
SELECT fact AS "Match to check", ROUND(influence, 4) AS "Influence"
FROM PROB_FACTS(@readmitted || 'AND a.name = ?', 'Maria Keller')
ORDER BY influence DESC;

-- The clerk learns only that N-17 and S-02 are one person.
SELECT name AS "Patient", prob AS "Readmitted, given that"
FROM PROB_ANSWERS_GIVEN(@readmitted,
    $$SELECT 1 FROM stay a JOIN stay b ON a.name = b.name WHERE a.id = 'N-17' AND b.id = 'S-02'$$)
ORDER BY prob DESC;

-- An expected sum weighs each row by its probability.
SELECT name AS "Patient", CAST(SUM(prob * cost) AS INT) AS "Expected cost"
FROM PROB_ANSWERS('SELECT name, id, cost FROM stay')
GROUP BY name ORDER BY 2 DESC;
