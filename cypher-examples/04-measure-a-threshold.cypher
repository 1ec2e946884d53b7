// A common way to thin a graph is to keep its strongest relationships.
MATCH (a)-[r:SIMILAR]->(b) WITH a, b, r ORDER BY r.score DESC LIMIT 1500
CREATE (a)-[:STRONGEST {weight: r.score}]->(b);

// verify measures any candidate. This one loses nearly all the weight of some cut.
CALL spectral.verify({
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score', candidateRelationshipType: 'STRONGEST'
}) YIELD keptCount, epsilon, lambdaMin
RETURN keptCount, epsilon, lambdaMin, epsilon > 0.9 AS farOff;
