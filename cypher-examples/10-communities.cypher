// Find communities and store them. No node has the seed property yet, so this starts from nothing.
CALL spectral.communities.write({
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score', seedProperty: 'cluster', writeProperty: 'cluster', randomSeed: 1
}) YIELD communityCount, modularity
RETURN communityCount, modularity, modularity > 0.3 AS clear;

// A new item arrives, tied to five items of group 0.
CREATE (new:Item {id: 200, group: 0})
WITH new
MATCH (item:Item) WHERE item.id IN [0, 4, 8, 12, 16]
CREATE (new)-[:SIMILAR {score: 1.0}]->(item);

// The same call now starts from its last result. It keeps the ids, and writes only what has changed.
CALL spectral.communities.write({
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score', seedProperty: 'cluster', writeProperty: 'cluster', randomSeed: 1
}) YIELD propertiesWritten
MATCH (new:Item {id: 200}), (old:Item {id: 0})
RETURN propertiesWritten, propertiesWritten < 10 AS few, new.cluster = old.cluster AS joined;

MATCH (new:Item {id: 200}) DETACH DELETE new;
