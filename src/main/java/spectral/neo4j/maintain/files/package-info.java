/** Stores each sparsifier's definition and checkpoint as versioned, checksummed files. Uses {@code commits}. */
package spectral.neo4j.maintain.files;
