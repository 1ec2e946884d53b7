// 120 stocks over 40 days. The even ones follow the market, and the odd ones move against it.
UNWIND range(0, 119) AS id
WITH id, [day IN range(1, 40) | (1 - 2 * (id % 2)) * sin(day) + sin(id * id + day * (id + 3) * 1.7)] AS raw
WITH id, raw, reduce(sum = 0.0, x IN raw | sum + x) / 40 AS mean
WITH id, [x IN raw | x - mean] AS centred
WITH id, centred, sqrt(reduce(sum = 0.0, x IN centred | sum + x * x)) AS length
CREATE (:Stock {id: id, returns: [x IN centred | x / length], pull: CASE id WHEN 0 THEN 1 ELSE 0 END});

MATCH (a:Stock), (b:Stock) WHERE a.id < b.id
CREATE (a)-[:CORRELATES {r: reduce(sum = 0.0, day IN range(0, 39) | sum + a.returns[day] * b.returns[day])}]->(b);

// Negative ties are kept with their signs.
CALL spectral.sparsify.write({
  relationshipTypes: 'CORRELATES', relationshipWeightProperty: 'r', signed: true,
  writeRelationshipType: 'MOVES_WITH', randomSeed: 1
}) YIELD edgeCount, keptCount, epsilon
RETURN edgeCount, keptCount, epsilon, keptCount * 5 < edgeCount AS fiveTimesSmaller;

// Pull one stock up in the sparsifier. Its faction rises with it, and the other falls.
CALL spectral.solve.stream({
  relationshipTypes: 'MOVES_WITH', relationshipWeightProperty: 'weight', signed: true,
  demandProperty: 'pull', diagonalProperty: 'pull'
}) YIELD node, potential
WITH sum(CASE WHEN (potential > 0) = (node.id % 2 = 0) THEN 1 ELSE 0 END) AS rightSide
RETURN rightSide, rightSide >= 115 AS factionsFound;
