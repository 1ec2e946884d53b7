// Needs Graph Data Science. 200 samples in four groups, every pair joined by its similarity.
UNWIND range(0, 199) AS id
CREATE (:Sample {id: id, group: id % 4, x: id % 2 * 4 + sin(id * 7), y: id % 4 / 2 * 4 + cos(id * 13)});

MATCH (a:Sample), (b:Sample) WHERE a.id < b.id
CREATE (a)-[:RESEMBLES {score: exp(-((a.x - b.x) ^ 2 + (a.y - b.y) ^ 2) / 8)}]->(b);

CALL gds.graph.project('samples', 'Sample', {RESEMBLES: {orientation: 'UNDIRECTED', properties: 'score'}})
YIELD nodeCount, relationshipCount;

// Add the sparsifier to the projection. The database is not touched.
CALL spectral.sparsify.mutate({
  graphName: 'samples', relationshipWeightProperty: 'score',
  mutateRelationshipType: 'SPARSE', epsilon: 0.3, randomSeed: 1
}) YIELD relationshipCount, keptCount, epsilon
RETURN relationshipCount, keptCount, epsilon, keptCount * 4 < relationshipCount AS fourTimesSmaller;

// Leiden runs on the sparsifier alone.
CALL gds.leiden.mutate('samples', {
  relationshipTypes: ['SPARSE'], relationshipWeightProperty: 'weight', mutateProperty: 'rough', randomSeed: 1, concurrency: 1
}) YIELD communityCount;

// A few passes over the full graph put the strays right.
CALL spectral.refine.stream({
  graphName: 'samples', relationshipTypes: 'RESEMBLES', relationshipWeightProperty: 'score', seedProperty: 'rough', randomSeed: 1
}) YIELD nodeId, communityId
WITH communityId, collect(DISTINCT gds.util.asNode(nodeId).group) AS groups, count(*) AS samples
RETURN communityId, groups, samples, size(groups) = 1 AND samples = 50 AS isOneWholeGroup;

// PageRank is close at every node. Always pass the weight: the sparsifier's few relationships stand for many.
CALL gds.pageRank.mutate('samples', {
  relationshipTypes: ['RESEMBLES'], relationshipWeightProperty: 'score', mutateProperty: 'rank', concurrency: 1
}) YIELD ranIterations;

CALL gds.pageRank.stream('samples', {relationshipTypes: ['SPARSE'], relationshipWeightProperty: 'weight', concurrency: 1})
YIELD nodeId, score
WITH max(abs(score / gds.util.nodeProperty('samples', nodeId, 'rank') - 1)) AS worstError
RETURN worstError, worstError < 0.1 AS ranksKept;

CALL gds.graph.drop('samples') YIELD graphName;
