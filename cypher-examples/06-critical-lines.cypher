// A power grid: two meshes of 5 by 5 stations, joined by two tie lines, and one station on a spur.
UNWIND range(0, 49) AS id
CREATE (:Station {id: id, region: id / 25, row: id % 25 / 5, column: id % 5});

MATCH (a:Station), (b:Station {region: a.region})
WHERE a.id < b.id AND abs(a.row - b.row) + abs(a.column - b.column) = 1
CREATE (a)-[:LINE {susceptance: 10.0, kind: 'mesh'}]->(b);

MATCH (a:Station {region: 0, column: 4}), (b:Station {region: 1, column: 0, row: a.row}) WHERE a.row IN [0, 4]
CREATE (a)-[:LINE {susceptance: 10.0, kind: 'tie'}]->(b);

MATCH (a:Station {id: 12}) CREATE (a)-[:LINE {susceptance: 2.0, kind: 'spur'}]->(:Station {id: 50});

// A line's leverage is the share of a transfer between its ends that it carries itself. At 1 there is no other way.
CALL spectral.resistance.stream({
  relationshipTypes: 'LINE', relationshipWeightProperty: 'susceptance', epsilon: 0.05, randomSeed: 1
}) YIELD source, target, leverage
MATCH (source)-[line:LINE]-(target)
WITH line, leverage ORDER BY leverage DESC LIMIT 3
WITH collect(line.kind) AS kinds, collect(leverage) AS leverages
RETURN kinds, leverages, kinds = ['spur', 'tie', 'tie'] AS weakPointsFound, leverages[0] > 0.999 AS spurIsABridge;

// Send one unit from corner to corner. The tie lines carry all of it between them.
MATCH (plant:Station {id: 0}), (town:Station {id: 49})
CALL spectral.flow.stream({
  relationshipTypes: 'LINE', relationshipWeightProperty: 'susceptance', sourceNode: plant, targetNode: town
}) YIELD source, target, current
WHERE source.region <> target.region
RETURN collect(abs(current)) AS tieCurrents, abs(sum(abs(current)) - 1) < 1e-6 AS allCrosses;
