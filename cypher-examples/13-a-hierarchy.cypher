// A GraphRAG loop. A knowledge graph has 240 entities in 12 topics, and 120 passages that each mention four entities.
UNWIND range(0, 239) AS id CREATE (:Entity {id: id});

MATCH (a:Entity), (b:Entity)
WHERE a.id < b.id AND (a.id / 20 = b.id / 20 AND (a.id + b.id) % 3 = 0 OR a.id / 60 = b.id / 60 AND a.id * b.id % 7 = 1)
CREATE (a)-[:FACT]->(b);

UNWIND range(0, 119) AS id
CREATE (passage:Passage {id: id})
WITH passage MATCH (entity:Entity) WHERE 2 * passage.id <= entity.id < 2 * passage.id + 4
CREATE (passage)-[:MENTIONS]->(entity);

// Hold it in memory. A mention counts three times as much as a fact.
CALL spectral.maintain.start('knowledge', {
  relationshipTypes: ['FACT', 'MENTIONS'], typeWeights: {MENTIONS: 3}, sparsify: false
}) YIELD nodeCount;

// Store each node's communities, finest first. The first time, all of them are new, and need a summary.
CALL spectral.communities.write({
  maintained: 'knowledge', maxCommunitySize: 10, includeIntermediateCommunities: true, seedProperty: 'topics', writeProperty: 'topics'
}) YIELD levelCount, communityCount, changedCommunityIds
RETURN levelCount, communityCount, levelCount > 1 AS nested, size(changedCommunityIds) > communityCount AS allAreNew;

// Retrieve as HippoRAG 2 does. The question's entity and every passage are sources, and the passages are ranked.
// A passage's weight would come from its similarity to the question.
MATCH (entity:Entity {id: 7}), (passage:Passage)
WITH entity, collect([passage, 0.005]) AS passages
CALL spectral.related.stream({
  maintained: 'knowledge', sourceNodes: passages + [[entity, 1.0]], includeSources: true, targetLabels: 'Passage', dampingFactor: 0.5, topK: 2
}) YIELD node, score
RETURN node.id AS passage, score, EXISTS { (node)-[:MENTIONS]->(entity) } AS mentionsIt;

// One passage arrives with a new entity, and another is withdrawn. Its communities are noted here only to check the next call.
MATCH (old:Entity {id: 7}) CREATE (old)<-[:MENTIONS]-(:Passage {id: 120})-[:MENTIONS]->(:Entity {id: 240});

MATCH (passage:Passage {id: 60}) CREATE (:Withdrawn {was: passage.topics}) DETACH DELETE passage;

// The same call lists the few communities to summarise again, here with their members. Delete the summary of one that has none.
CALL spectral.communities.write({
  maintained: 'knowledge', maxCommunitySize: 10, includeIntermediateCommunities: true, seedProperty: 'topics', writeProperty: 'topics'
}) YIELD changedCommunityIds AS changed
MATCH (withdrawn:Withdrawn)
UNWIND changed AS community
RETURN community, COLLECT { MATCH (member:Entity|Passage) WHERE community IN member.topics RETURN member.id } AS members,
  size(changed) < 15 AS few, all(id IN withdrawn.was WHERE id IN changed) AS noneKeepsTheWithdrawn;

CALL spectral.maintain.drop('knowledge') YIELD name;
