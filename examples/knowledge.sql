-- An uncertain knowledge graph. The drugs, proteins, diseases and confidences are made up.
-- Each statement was extracted from the literature, and is true with the extractor's confidence.

CREATE TABLE claim(subject VARCHAR, relation VARCHAR, object VARCHAR, confidence PROBABILITY);
INSERT INTO claim VALUES
    ('alvorin',  'inhibits',  'KRX1', 0.92), ('alvorin',  'inhibits',  'TMB4', 0.40),
    ('belzatid', 'inhibits',  'TMB4', 0.75), ('belzatid', 'inhibits',  'QN7',  0.55),
    ('corumab',  'inhibits',  'QN7',  0.88), ('corumab',  'inhibits',  'VSP2', 0.30),
    ('KRX1',     'activates', 'VSP2', 0.70), ('TMB4',     'activates', 'VSP2', 0.65),
    ('QN7',      'activates', 'TMB4', 0.35), ('QN7',      'activates', 'LDR9', 0.80),
    ('VSP2',     'drives',    'marsh fever', 0.85), ('TMB4', 'drives', 'marsh fever', 0.25),
    ('LDR9',     'drives',    'grey lung',   0.90), ('KRX1', 'drives', 'grey lung',   0.20),
    ('corumab',  'treats',    'grey lung',   0.97), ('belzatid', 'treats', 'marsh fever', 0.45);

CREATE VIEW inhibits(drug, protein)    AS SELECT subject, object FROM claim WHERE relation = 'inhibits';
CREATE VIEW activates(source, protein) AS SELECT subject, object FROM claim WHERE relation = 'activates';
CREATE VIEW drives(protein, disease)   AS SELECT subject, object FROM claim WHERE relation = 'drives';
CREATE VIEW treats(drug, disease)      AS SELECT subject, object FROM claim WHERE relation = 'treats';

-- A drug may help if it inhibits a protein that drives the disease, or one just upstream of it.
CREATE VIEW may_help(drug, disease) AS
SELECT drug, disease FROM inhibits i JOIN drives d ON d.protein = i.protein
UNION
SELECT drug, disease FROM inhibits i JOIN activates a ON a.source = i.protein JOIN drives d ON d.protein = a.protein;

-- The leads: a mechanism exists, and the use is not already known.
SELECT drug AS "Drug", disease AS "Disease", ROUND(prob, 4) AS "New lead"
FROM PROB_ANSWERS($$SELECT * FROM may_help EXCEPT SELECT * FROM treats$$)
ORDER BY prob DESC;

SET @best = $$SELECT 1 FROM may_help WHERE drug = 'alvorin' AND disease = 'marsh fever'$$;

-- The evidence for the best lead: the smallest sets of claims that suffice.
SELECT ROUND(prob, 4) AS "Chance", LISTAGG(fact, CHAR(10)) WITHIN GROUP (ORDER BY row_id) AS "Mechanism"
FROM PROB_WITNESSES(@best, 3)
GROUP BY witness, prob ORDER BY witness;

-- The papers to read first: the claims with the largest shares of that lead's probability.
SELECT fact AS "Claim", ROUND(shapley, 4) AS "Share"
FROM PROB_SHAPLEY(@best)
ORDER BY 2 DESC, 1 LIMIT 3;
