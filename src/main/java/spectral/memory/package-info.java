/**
 * Off-heap arrays with long indices, the arenas that own and free them, and the budget that they all count against.
 * Uses no other package of the project.
 */
package spectral.memory;
