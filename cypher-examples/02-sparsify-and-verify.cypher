// How much memory will it take?
CALL spectral.sparsify.estimate({relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score'})
YIELD requiredMemory, relationshipCount;

// Write the sparsifier beside the graph.
CALL spectral.sparsify.write({
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score',
  writeRelationshipType: 'SPARSE', epsilon: 0.5, randomSeed: 1, replace: true
}) YIELD relationshipCount, keptCount, epsilon
RETURN relationshipCount, keptCount, epsilon, keptCount * 10 < relationshipCount AS tenTimesSmaller;

// Measure what was written, from scratch.
CALL spectral.verify({
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score', candidateRelationshipType: 'SPARSE'
}) YIELD epsilon, lambdaMin, lambdaMax
RETURN epsilon, lambdaMin, lambdaMax, epsilon <= 0.5 AS holds;

// Every cut keeps its weight to within epsilon. Here is the one around group 0.
MATCH (:Item {group: 0})-[r:SIMILAR|SPARSE]-(other:Item) WHERE other.group <> 0
WITH sum(r.score) AS before, sum(r.weight) AS after
RETURN before, after, abs(after / before - 1) <= 0.5 AS cutKept;
