// A sparsifier keeps cuts, and not distances. For those, take a spanner. Run 01-make-a-dense-graph.cypher first.

// A spanner reads weights as lengths, so turn each similarity into one.
MATCH ()-[r:SIMILAR]->() SET r.distance = 1 / r.score;

CALL spectral.spanner.write({
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'distance', stretch: 3,
  writeRelationshipType: 'ROUTE', writeProperty: 'distance', replace: true
}) YIELD relationshipCount, keptCount
RETURN relationshipCount, keptCount, keptCount < relationshipCount / 10 AS farSmaller;
