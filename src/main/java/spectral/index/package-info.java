/**
 * Off-heap collections of small numbers that come and go: a changing graph's edges by number, and the values and work
 * lists that go with them. Uses {@code graph} and {@code memory}.
 */
package spectral.index;
