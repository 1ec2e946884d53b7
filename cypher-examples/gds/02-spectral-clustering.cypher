// Needs Graph Data Science. Three rings around one centre, which k-means cannot tell apart by position.
UNWIND range(0, 179) AS id
WITH id, id % 3 AS ring, id * 2 * pi() / 180 AS angle
CREATE (:Point {id: id, ring: ring, x: (1 + 2 * ring) * cos(angle), y: (1 + 2 * ring) * sin(angle)});

MATCH (a:Point), (b:Point) WHERE a.id < b.id
CREATE (a)-[:NEAR {score: exp(-2 * ((a.x - b.x) ^ 2 + (a.y - b.y) ^ 2))}]->(b);

CALL gds.graph.project('points', 'Point', {NEAR: {properties: 'score'}})
YIELD nodeCount, relationshipCount;

// For k clusters, embed in k - 1 dimensions: the constant eigenvector is left out.
CALL spectral.embedding.mutate({
  graphName: 'points', relationshipWeightProperty: 'score',
  embeddingDimension: 2, mutateProperty: 'embedding', randomSeed: 1
}) YIELD eigenvalues, nodesLeftOut
RETURN eigenvalues, nodesLeftOut = 0 AS allEmbedded;

CALL gds.kmeans.stream('points', {
  nodeProperty: 'embedding', k: 3, initialSampler: 'kmeans++', randomSeed: 1, concurrency: 1
}) YIELD nodeId, communityId
WITH communityId, collect(DISTINCT gds.util.asNode(nodeId).ring) AS rings, count(*) AS points
RETURN communityId, rings, points, size(rings) = 1 AND points = 60 AS isOneWholeRing;

CALL gds.graph.drop('points') YIELD graphName;
