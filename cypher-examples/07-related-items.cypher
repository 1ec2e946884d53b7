// The ten items that are most related to item 0, by personalised PageRank. Each true score is within `error` of the one shown.
MATCH (item:Item {id: 0})
CALL spectral.related.stream({relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score', sourceNodes: item})
YIELD node, score, error
RETURN collect(node.id) AS related, max(node.group) <= 1 AS allNearby, max(error) <= 0.01 * min(score) AS precise;

// A basket of two items, of which the second counts three times as much. Item 7 is never offered.
MATCH (first:Item {id: 0}), (second:Item {id: 3}), (seen:Item {id: 7})
CALL spectral.related.stream({
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score',
  sourceNodes: [[first, 1], [second, 3]], excludeNodes: [seen], topK: 5
}) YIELD node
RETURN collect(node.id) AS related, min(node.group) = 3 AS allLikeTheSecond, NOT 7 IN collect(node.id) AS noneSeen;

// Direct ties only: the three heaviest relationships of item 0.
MATCH (item:Item {id: 0})
CALL spectral.related.stream({
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score', sourceNodes: item, measure: 'WEIGHT', topK: 3
}) YIELD node, score
MATCH (item)-[tie:SIMILAR]-(node)
RETURN node.id, score, score = tie.score AS exact;
