package spectral.sketch;

/** Takes a stream of changes to a graph's relationships. */
public interface EdgeUpdates {
    /**
     * Changes a relationship's weight, where 0 stands for absent. The ends differ, and the id is unique among the
     * relationships that exist at one time.
     */
    void change(long id, int source, int target, double oldWeight, double newWeight);
}
