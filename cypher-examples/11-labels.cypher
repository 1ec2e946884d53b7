// Suppose that we know the group of only twenty items.
MATCH (item:Item) WHERE item.id < 20 SET item.knownGroup = item.group;

// Label the rest. A low damping factor keeps the labels from blurring on so dense a graph.
CALL spectral.propagate.write({
  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score', seedProperty: 'knownGroup', dampingFactor: 0.5,
  writeProperty: 'guessedGroup', confidenceProperty: 'confidence'
}) YIELD labelCount, nodesLabelled;

MATCH (item:Item)
WITH avg(CASE item.guessedGroup WHEN item.group THEN 1.0 ELSE 0.0 END) AS shareRight
RETURN shareRight, shareRight > 0.75 AS mostlyRight;

// The least certain items are the ones to look at next.
MATCH (item:Item) RETURN item.id, item.guessedGroup, item.confidence ORDER BY item.confidence LIMIT 5;
