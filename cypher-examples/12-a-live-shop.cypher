// A shop with 60 products in three aisles. Each of its 300 orders has four products from one aisle.
UNWIND range(0, 59) AS code CREATE (:Article {code: code});

UNWIND range(0, 299) AS number
CREATE (order:Order {number: number})
WITH order, number
MATCH (product:Article) WHERE product.code IN [step IN [0, 1, 3, 7] | (number / 3 + step * (1 + number % 7)) % 20 * 3 + number % 3]
CREATE (order)-[:CONTAINS]->(product);

// Hold the orders in memory, as the graph of the products that share one, and follow every commit.
CALL spectral.maintain.start('shop', {relationshipTypes: 'CONTAINS', cooccurrence: 'TARGET', sparsify: false}) YIELD nodeCount, groupCount;

// A new product is bought together with product 0.
MATCH (old:Article {code: 0})
CREATE (old)<-[:CONTAINS]-(:Order {number: 300})-[:CONTAINS]->(:Article {code: 60});

// The very next call knows that order.
MATCH (new:Article {code: 60})
CALL spectral.recommend.stream({maintained: 'shop', sourceNodes: new, topK: 1}) YIELD node
RETURN node.code, node.code = 0 AS boughtWithIt;

// An order stands for its products. Only what is in stock is offered.
MATCH (product:Article) WHERE product.code % 2 = 1 SET product:InStock;

MATCH (basket:Order {number: 0})
CALL spectral.recommend.stream({maintained: 'shop', sourceNodes: basket, targetLabels: 'InStock', topK: 3}) YIELD node
WITH collect(node.code) AS offers
RETURN offers, all(code IN offers WHERE code % 6 = 3) AS inStockAndFromItsAisle;

// Three offers for every order, stored as relationships.
CALL spectral.recommend.write({maintained: 'shop', each: 'GROUP', topK: 3, writeRelationshipType: 'OFFER'})
YIELD sourceCount, relationshipsWritten
RETURN relationshipsWritten, relationshipsWritten = 3 * sourceCount AS threeEach;

CALL spectral.communities.write({maintained: 'shop', seedProperty: 'aisle', writeProperty: 'aisle'})
YIELD communityCount
RETURN communityCount, communityCount >= 3 AS aislesAreApart;

CALL spectral.maintain.drop('shop') YIELD name;
