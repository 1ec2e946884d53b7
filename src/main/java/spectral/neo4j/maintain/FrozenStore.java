package spectral.neo4j.maintain;

import java.util.function.LongBinaryOperator;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.Arena;
import spectral.memory.LongList;
import spectral.memory.LongMap;

/**
 * The stored graph as it stood at one moment, which another thread can read any number of times while commits go on.
 *
 * <p>The worker notes each relationship's old state at its first change since. As in {@link Mirror}, what was read is held
 * back until the worker has every commit that it could have seen. Then a note is believed before a read.
 */
final class FrozenStore implements EdgeStream {
    private final Arena arena;
    private final Store store;
    private final WorkerTasks tasks;

    // The pair of numbers of two node ids, or −1 if relationships between them are not in the graph.
    private final LongBinaryOperator numbering;
    private final LongMap noted;
    // Id, pair and weight of each relationship that has changed, and was in the graph.
    private final LongList oldStates;
    private IdSet passed;
    private long oldStatesPassed;

    FrozenStore(Arena arena, Store store, WorkerTasks tasks, LongBinaryOperator numbering) {

        this.arena = arena;
        this.store = store;
        this.tasks = tasks;

        this.numbering = numbering;
        noted = new LongMap(arena);
        oldStates = new LongList(arena);
        passed = new IdSet(arena);
    }

    /** The old weight is 0 for a relationship that was not in the graph. A failure ends only the measurement. */
    void note(long id, int source, int target, double oldWeight) {
        tasks.runForSender(() -> {
            if (noted.get(id) == LongMap.ABSENT) {
                noted.put(id, 0);
                if (oldWeight != 0) {
                    oldStates.add(id);
                    oldStates.add(Pairs.of(source, target));
                    oldStates.add(Double.doubleToRawLongBits(oldWeight));
                }
            }
        });
    }

    @Override
    public void forEachEdge(Job job, Graph.Edges edges) {
        tasks.send(job.progress(), this::beginPass);
        Chunk chunk = new Chunk();
        try (store) {
            store.scan(job, (id, source, target, weight) -> {
                chunk.add(id, source, target, weight);
                if (chunk.size == Chunk.CAPACITY) {
                    release(job, chunk, edges);
                }
            });
        }
        release(job, chunk, edges);
        for (boolean more = true; more; chunk.drainInto(edges)) {
            tasks.send(job.progress(), () -> takeOldStates(chunk));
            more = chunk.size == Chunk.CAPACITY;
        }
    }

    private void beginPass() {
        passed.close();
        passed = new IdSet(arena);
        oldStatesPassed = 0;
    }

    private void release(Job job, Chunk chunk, Graph.Edges edges) {
        tasks.send(job.progress(), () -> sift(chunk));
        chunk.drainInto(edges);
    }

    private void sift(Chunk chunk) {

        int count = chunk.size;
        chunk.size = 0;
        for (int at = 0; at < count; at++) {
            long id = chunk.ids[at];
            long pair = Changes.counts(chunk.weights[at]) && noted.get(id) == LongMap.ABSENT
                    ? numbering.applyAsLong(chunk.sources[at], chunk.targets[at])
                    : -1;
            if (pair >= 0 && passed.add(id)) {
                chunk.add(id, Pairs.first(pair), Pairs.second(pair), chunk.weights[at]);
            }
        }
    }

    /** A chunk that is not full ends the pass. */
    private void takeOldStates(Chunk chunk) {
        for (; oldStatesPassed < oldStates.size() && chunk.size < Chunk.CAPACITY; oldStatesPassed += 3) {
            long id = oldStates.get(oldStatesPassed);
            long pair = oldStates.get(oldStatesPassed + 1);
            if (passed.add(id)) {
                chunk.add(
                        id,
                        Pairs.first(pair),
                        Pairs.second(pair),
                        Double.longBitsToDouble(oldStates.get(oldStatesPassed + 2)));
            }
        }
    }
}
