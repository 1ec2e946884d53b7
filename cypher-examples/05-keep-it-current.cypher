// Build a sparsifier, write it as LIVE, and keep it current from now on, also across restarts.
CALL spectral.maintain.start('similar', {
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score',
  writeRelationshipType: 'LIVE', epsilon: 0.5, randomSeed: 1
}) YIELD state, relationshipCount, keptCount
RETURN state, relationshipCount, keptCount, keptCount * 5 < relationshipCount AS fiveTimesSmaller;

// Change the graph with ordinary Cypher: strengthen a group, and hang a new item on one weak tie.
MATCH (:Item {group: 0})-[r:SIMILAR]->(:Item {group: 0}) SET r.score = r.score * 10;

MATCH (item:Item {id: 1}) CREATE (item)-[:SIMILAR {score: 0.001}]->(:Item {id: 200});

// The sparsifier follows by itself. await returns once it reflects everything committed so far.
CALL spectral.maintain.await('similar') YIELD updatesApplied, relationshipsWritten, rebuilds
RETURN updatesApplied, relationshipsWritten, rebuilds = 0 AS neverRescanned;

// The weak tie is the only way to the new item, so it has been kept.
RETURN EXISTS { (:Item {id: 1})-[:LIVE]-(:Item {id: 200}) } AS bridgeKept;

// audit reads the store, and measures the sparsifier against it.
CALL spectral.maintain.audit('similar') YIELD exact, epsilon
RETURN exact, epsilon, epsilon <= 0.5 AS holds;

// Other procedures can read it from memory. This thins it further, for a drawing.
CALL spectral.sparsify.stats({maintained: 'similar', maxRelationships: 400, randomSeed: 1}) YIELD keptCount, epsilon
RETURN keptCount, epsilon, keptCount <= 400 AS fits;

// Stop, free the memory and delete the LIVE relationships.
CALL spectral.maintain.drop('similar') YIELD name;

RETURN NOT EXISTS { ()-[:LIVE]->() } AS gone;

// Put the graph back as it was, for the later examples.
MATCH (item:Item {id: 200}) DETACH DELETE item;

MATCH (:Item {group: 0})-[r:SIMILAR]->(:Item {group: 0}) SET r.score = r.score / 10;
