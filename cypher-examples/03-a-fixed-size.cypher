// Ask for a size in place of an error, and read off the error that it costs.
UNWIND [600, 1500, 5000] AS limit
CALL spectral.sparsify.stats({
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score', maxRelationships: limit, randomSeed: 1
}) YIELD keptCount, epsilon
RETURN limit, keptCount, epsilon, keptCount <= limit AS fits;

// Stream the edges of a small one to draw them, with nothing written.
CALL spectral.sparsify.stream({
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score', maxRelationships: 600, randomSeed: 1
}) YIELD source, target, weight
RETURN source.id, target.id, weight ORDER BY weight DESC LIMIT 10;
