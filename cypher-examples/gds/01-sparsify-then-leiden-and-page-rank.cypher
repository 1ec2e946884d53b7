// Needs Graph Data Science. 200 items in four groups, every pair joined by its similarity.
UNWIND range(0, 199) AS id
CREATE (:Item {id: id, group: id % 4, x: id % 2 * 4 + sin(id * 7), y: id % 4 / 2 * 4 + cos(id * 13)});

MATCH (a:Item), (b:Item) WHERE a.id < b.id
CREATE (a)-[:SIMILAR {score: exp(-((a.x - b.x) ^ 2 + (a.y - b.y) ^ 2) / 8)}]->(b);

CALL gds.graph.project('items', 'Item', {SIMILAR: {orientation: 'UNDIRECTED', properties: 'score'}})
YIELD nodeCount, relationshipCount;

// Add the sparsifier to the projection. The database is not touched.
CALL spectral.sparsify.mutate({
  graphName: 'items', relationshipWeightProperty: 'score',
  mutateRelationshipType: 'SPARSE', epsilon: 0.3, randomSeed: 1
}) YIELD relationshipCount, keptCount, epsilon
RETURN relationshipCount, keptCount, epsilon, keptCount * 4 < relationshipCount AS fourTimesSmaller;

// Leiden runs on the sparsifier alone.
CALL gds.leiden.mutate('items', {
  relationshipTypes: ['SPARSE'], relationshipWeightProperty: 'weight', mutateProperty: 'rough', randomSeed: 1, concurrency: 1
}) YIELD communityCount;

// A few passes over the full graph put the strays right.
CALL spectral.refine.stream({
  graphName: 'items', relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score', seedProperty: 'rough', randomSeed: 1
}) YIELD nodeId, communityId
WITH communityId, collect(DISTINCT gds.util.asNode(nodeId).group) AS groups, count(*) AS items
RETURN communityId, groups, items, size(groups) = 1 AND items = 50 AS isOneWholeGroup;

// PageRank is close at every node. Always pass the weight: the sparsifier's few relationships stand for many.
CALL gds.pageRank.mutate('items', {
  relationshipTypes: ['SIMILAR'], relationshipWeightProperty: 'score', mutateProperty: 'rank', concurrency: 1
}) YIELD ranIterations;

CALL gds.pageRank.stream('items', {relationshipTypes: ['SPARSE'], relationshipWeightProperty: 'weight', concurrency: 1})
YIELD nodeId, score
WITH max(abs(score / gds.util.nodeProperty('items', nodeId, 'rank') - 1)) AS worstError
RETURN worstError, worstError < 0.1 AS ranksKept;

CALL gds.graph.drop('items') YIELD graphName;
