// A shop with 60 products in three aisles. Each of its 300 orders has four products from one aisle.
UNWIND range(0, 59) AS code CREATE (:Article {code: code});

UNWIND range(0, 299) AS number
CREATE (order:Order {number: number})
WITH order, number
MATCH (product:Article) WHERE product.code IN [step IN [0, 1, 3, 7] | (number / 3 + step * (1 + number % 7)) % 20 * 3 + number % 3]
CREATE (order)-[:CONTAINS]->(product);

// Join the products that share orders, keep a sparsifier of that graph, and follow every commit.
CALL spectral.maintain.start('shop', {
  relationshipTypes: 'CONTAINS', cooccurrence: 'TARGET', similarity: 'COSINE', writeRelationshipType: 'SOLD_WITH'
}) YIELD nodeCount, groupCount, keptCount, epsilon;

// A new product is bought together with product 0.
MATCH (old:Article {code: 0})
CREATE (old)<-[:CONTAINS]-(:Order {number: 300})-[:CONTAINS]->(:Article {code: 60});

CALL spectral.maintain.await('shop') YIELD state;

// The answers come from the full graph in memory, with that order in it.
MATCH (new:Article {code: 60})
CALL spectral.related.stream({maintained: 'shop', sourceNodes: [new], topK: 5}) YIELD node
WITH collect(node.code) AS related
RETURN related, related[0] = 0 AND all(code IN related WHERE code % 3 = 0) AS fromItsAisle;

CALL spectral.communities.write({maintained: 'shop', seedProperty: 'aisle', writeProperty: 'aisle'})
YIELD communityCount
RETURN communityCount, communityCount >= 3 AS aislesAreApart;

CALL spectral.maintain.drop('shop') YIELD name;
