package spectral.neo4j.maintain;

import java.util.List;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.Arena;
import spectral.memory.LongList;
import spectral.memory.LongMap;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.RelationshipScan;
import spectral.neo4j.store.WeightReader;

/**
 * The stored graph as it stood at one moment, which another thread can read any number of times while commits go on.
 *
 * <p>The worker notes each relationship's old state at its first change since. As in {@link Mirror}, what was read is held
 * back until the worker has every commit that it could have seen. Then a note is believed before a read.
 */
final class FrozenStore implements EdgeStream {
    private final Arena arena;
    private final HostDatabase environment;
    private final GraphConfig graph;
    private final WorkerTasks tasks;

    private final Numbering numbering;
    private final LongMap noted;
    // Id, pair and weight of each relationship that has changed, and was in the graph.
    private final LongList oldStates;
    private IdSet passed;
    private long oldStatesPassed;

    /** Gives the pair of numbers of two node ids, or −1 if relationships between them are not in the graph. */
    interface Numbering {
        long pairOf(long source, long target);
    }

    FrozenStore(Arena arena, HostDatabase environment, GraphConfig graph, WorkerTasks tasks, Numbering numbering) {

        this.arena = arena;
        this.environment = environment;
        this.graph = graph;
        this.tasks = tasks;

        this.numbering = numbering;
        noted = new LongMap(arena);
        oldStates = new LongList(arena);
        passed = new IdSet(arena);
    }

    /** The old weight is 0 for a relationship that was not in the graph. */
    void note(long id, int source, int target, double oldWeight) {
        if (noted.get(id) != LongMap.ABSENT) {
            return;
        }
        noted.put(id, 0);
        if (oldWeight != 0) {
            oldStates.add(id);
            oldStates.add(Pairs.of(source, target));
            oldStates.add(Double.doubleToRawLongBits(oldWeight));
        }
    }

    @Override
    public void forEachEdge(Job job, Graph.Edges edges) {
        tasks.send(job.progress(), this::beginPass);
        Chunk chunk = new Chunk();
        try (WorkerTransaction store = new WorkerTransaction(environment)) {
            GraphTokens tokens = store.tokens(graph);
            WeightReader weights = new WeightReader(tokens);
            RelationshipScan.Visitor holdBack = (cursors, found) -> {
                chunk.add(
                        found.relationshipReference(),
                        found.sourceNodeReference(),
                        found.targetNodeReference(),
                        store.weight(weights, found));
                if (chunk.size == Chunk.CAPACITY) {
                    release(job, chunk, edges);
                }
            };
            new RelationshipScan(job, store.kernel(), tokens.types()).run(List.of(holdBack));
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
                    ? numbering.pairOf(chunk.sources[at], chunk.targets[at])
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
