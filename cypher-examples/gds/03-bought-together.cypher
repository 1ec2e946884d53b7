// Needs Graph Data Science. 300 books in three aisles, and 60 customers who each buy half of one aisle and a little else.
UNWIND range(0, 299) AS id CREATE (:Book {id: id, aisle: id % 3});

UNWIND range(0, 59) AS id
CREATE (customer:Customer {id: id})
WITH customer
MATCH (book:Book)
WHERE abs(sin(customer.id * 1009 + book.id * book.id)) < CASE book.aisle WHEN customer.id % 3 THEN 0.7 ELSE 0.05 END
CREATE (customer)-[:BOUGHT]->(book);

// Keep the direction: it tells the books from their customers.
CALL gds.graph.project('shop', ['Customer', 'Book'], 'BOUGHT') YIELD nodeCount, relationshipCount;

// Join the books that share customers. Their pairs are never built.
CALL spectral.sparsify.mutate({
  graphName: 'shop', cooccurrence: 'TARGET', mutateRelationshipType: 'BOUGHT_WITH', randomSeed: 1
}) YIELD pairCount, keptCount, epsilon
RETURN pairCount, keptCount, epsilon, keptCount * 20 < pairCount AS twentyTimesSmaller;

CALL gds.leiden.stream('shop', {
  nodeLabels: ['Book'], relationshipTypes: ['BOUGHT_WITH'], relationshipWeightProperty: 'weight', randomSeed: 1, concurrency: 1
}) YIELD nodeId, communityId
WITH communityId, gds.util.asNode(nodeId).aisle AS aisle, count(*) AS books
ORDER BY books DESC LIMIT 3
RETURN collect([communityId, aisle, books]) AS largest, count(DISTINCT communityId) = 3 AND sum(books) >= 290 AS aislesFound;

CALL gds.graph.drop('shop') YIELD graphName;
