// A knowledge graph of 240 entities. They form 12 topics of 20, and each three neighbouring topics form a field.
UNWIND range(0, 239) AS id CREATE (:Entity {id: id});

MATCH (a:Entity), (b:Entity)
WHERE a.id < b.id AND (a.id / 20 = b.id / 20 AND (a.id + b.id) % 3 = 0 OR a.id / 60 = b.id / 60 AND a.id * b.id % 7 = 1)
CREATE (a)-[:MENTIONED_WITH]->(b);

MATCH (a:Entity), (b:Entity) WHERE b.id = a.id + 1 CREATE (a)-[:PART_OF]->(b);

// Hold it in memory. One type counts three times as much as the other.
CALL spectral.maintain.start('knowledge', {
  relationshipTypes: ['MENTIONED_WITH', 'PART_OF'], typeWeights: {PART_OF: 3}, sparsify: false
}) YIELD nodeCount;

// Store each entity's communities, finest first. The first time, all of them are new, and need a summary.
CALL spectral.communities.write({
  maintained: 'knowledge', maxCommunitySize: 10, includeIntermediateCommunities: true, seedProperty: 'topics', writeProperty: 'topics'
}) YIELD levelCount, communityCount, changedCommunityIds
RETURN levelCount, communityCount, levelCount > 1 AS nested, size(changedCommunityIds) > communityCount AS allAreNew;

// A new document brings a new entity.
MATCH (old:Entity {id: 7}) CREATE (old)<-[:MENTIONED_WITH]-(:Entity {id: 240});

// The same call lists the few communities to summarise again, here with their members.
CALL spectral.communities.write({
  maintained: 'knowledge', maxCommunitySize: 10, includeIntermediateCommunities: true, seedProperty: 'topics', writeProperty: 'topics'
}) YIELD changedCommunityIds
MATCH (entity:Entity)
UNWIND [id IN entity.topics WHERE id IN changedCommunityIds] AS community
RETURN community, collect(entity.id) AS members, size(changedCommunityIds) < 10 AS few;

CALL spectral.maintain.drop('knowledge') YIELD name;
