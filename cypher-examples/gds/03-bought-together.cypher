// Needs Graph Data Science. 300 products in three aisles, and 60 customers who each buy half of one aisle and a little else.
UNWIND range(0, 299) AS id CREATE (:Product {id: id, aisle: id % 3});

UNWIND range(0, 59) AS id
CREATE (customer:Customer {id: id})
WITH customer
MATCH (product:Product)
WHERE abs(sin(customer.id * 1009 + product.id * product.id)) < CASE product.aisle WHEN customer.id % 3 THEN 0.7 ELSE 0.05 END
CREATE (customer)-[:BOUGHT]->(product);

// Keep the direction: it tells the products from their customers.
CALL gds.graph.project('shop', ['Customer', 'Product'], 'BOUGHT') YIELD nodeCount, relationshipCount;

// Join the products that share customers. Their pairs are never built.
CALL spectral.sparsify.mutate({
  graphName: 'shop', cooccurrence: 'TARGET', mutateRelationshipType: 'BOUGHT_WITH', randomSeed: 1
}) YIELD pairCount, keptCount, epsilon
RETURN pairCount, keptCount, epsilon, keptCount * 20 < pairCount AS twentyTimesSmaller;

CALL gds.leiden.stream('shop', {
  nodeLabels: ['Product'], relationshipTypes: ['BOUGHT_WITH'], relationshipWeightProperty: 'weight', randomSeed: 1, concurrency: 1
}) YIELD nodeId, communityId
WITH communityId, gds.util.asNode(nodeId).aisle AS aisle, count(*) AS products
ORDER BY products DESC LIMIT 3
RETURN collect([communityId, aisle, products]) AS largest, count(DISTINCT communityId) = 3 AND sum(products) >= 290 AS aislesFound;

CALL gds.graph.drop('shop') YIELD graphName;
