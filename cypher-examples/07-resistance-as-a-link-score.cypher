// Keep a sparsifier in memory only.
CALL spectral.maintain.start('links', {
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score', epsilon: 0.3, randomSeed: 1
}) YIELD keptCount;

// A new item arrives, tied to five items of group 0.
CREATE (new:Item {id: 200})
WITH new
MATCH (item:Item) WHERE item.id IN [0, 4, 8, 12, 16]
CREATE (new)-[:SIMILAR {score: 1.0}]->(item);

CALL spectral.maintain.await('links') YIELD state;

// Score the items that it is not yet tied to. Low resistance means many short, strong paths, so a likely link.
// The factorization is kept for later calls, until the sparsifier changes.
MATCH (new:Item {id: 200}), (item:Item) WHERE item <> new AND NOT (new)-[:SIMILAR]-(item)
WITH collect([new, item]) AS pairs
CALL spectral.resistance.pairs(pairs, {maintained: 'links'}) YIELD target, resistance
WITH target, resistance ORDER BY resistance LIMIT 10
RETURN collect(target.id) AS suggestions, max(target.group) <= 1 AS allNearby;

// The resistance in the full graph is within 1 ± epsilon times the sparsifier's.
MATCH (a:Item {id: 200}), (b:Item {id: 3})
CALL spectral.resistance.pairs([[a, b]], {maintained: 'links'}) YIELD resistance AS live
CALL spectral.resistance.pairs([[a, b]], {relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score'})
YIELD resistance AS full
RETURN live, full, 0.7 * live <= full <= 1.3 * live AS bounded;

CALL spectral.maintain.drop('links') YIELD name;
