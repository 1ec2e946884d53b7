/**
 * The one view of a graph that algorithms compute on, and the abilities that a kind of graph may add to it. Uses
 * {@code resistance} and the packages below it.
 */
package spectral.operator;
