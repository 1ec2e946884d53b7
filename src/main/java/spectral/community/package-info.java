/**
 * Communities of high modularity by the Leiden method, nested under a size limit, with ids that last from call to
 * call. Uses {@code operator} and the packages below it.
 */
package spectral.community;
