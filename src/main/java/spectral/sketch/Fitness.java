package spectral.sketch;

/** How well a sample still suits its graph, from best to worst. */
public enum Fitness {
    GOOD,
    /** A decode is worth its cost, but nobody need wait for it. */
    WORN,
    /** The changes may have broken ε. */
    UNSAFE,
    /** It keeps more edges than it may. */
    OVERGROWN
}
