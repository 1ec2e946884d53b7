// The graph that the other examples use: 200 items in four groups, every pair joined by its similarity.
UNWIND range(0, 199) AS id
CREATE (:Item {id: id, group: id % 4, x: id % 4 * 2 + sin(id * 7), y: cos(id * 13)});

MATCH (a:Item), (b:Item) WHERE a.id < b.id
CREATE (a)-[:SIMILAR {score: exp(-((a.x - b.x) ^ 2 + (a.y - b.y) ^ 2) / 4)}]->(b);
