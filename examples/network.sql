-- Network reliability. The network and its figures are made up.
-- Each fibre link survives a winter storm with its own probability. Who stays connected?

CREATE TABLE fibre(a VARCHAR, b VARCHAR, p PROBABILITY);
INSERT INTO fibre VALUES
    ('Data centre', 'Exchange',   0.98), ('Data centre', 'University', 0.95),
    ('Exchange',    'University', 0.90), ('Exchange',    'Town hall',  0.92),
    ('Exchange',    'Harbour',    0.80), ('University',  'Hospital',   0.85),
    ('Town hall',   'Hospital',   0.75), ('Town hall',   'Harbour',    0.70),
    ('Hospital',    'Airport',    0.60), ('Harbour',     'Airport',    0.82);

CREATE VIEW link(src, dst) AS SELECT a, b FROM fibre UNION ALL SELECT b, a FROM fibre;

SET @online = $$
    WITH RECURSIVE online(site) AS (
        SELECT 'Data centre' UNION SELECT dst FROM online JOIN link ON src = site)
    SELECT site FROM online $$;

-- Routes share links, so their probabilities can be neither added nor multiplied.
SELECT site AS "Site", ROUND(prob, 6) AS "Stays online"
FROM PROB_ANSWERS(@online || 'WHERE site <> ''Data centre''')
ORDER BY prob DESC;

-- Burying a link would make it certain. Which would do most for the airport?
SELECT fact AS "Link to bury", ROUND(influence * (1 - prior), 6) AS "Gain for the airport"
FROM PROB_FACTS(@online || 'WHERE site = ?', 'Airport')
ORDER BY 2 DESC LIMIT 3;
