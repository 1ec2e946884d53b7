package spectral.neo4j.maintain;

import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.SignedGraph;
import spectral.live.MatchedSample;
import spectral.memory.Arena;
import spectral.memory.LongMap;

/** The sparsifier as it stood at one moment, which another thread can copy while the worker goes on changing it. */
final class FrozenSample {
    private final MatchedSample live;
    private final int numberLimit;
    private final long edgeCount;
    private final WorkerTasks tasks;
    private final LongMap oldWeights;
    private boolean copied;

    FrozenSample(Arena arena, MatchedSample live, WorkerTasks tasks) {
        this.live = live;
        this.tasks = tasks;
        numberLimit = live.numberLimit();
        edgeCount = live.edgeCount();
        oldWeights = new LongMap(arena);
    }

    void note(long pair, double oldWeight) {
        if (!copied && oldWeights.get(pair) == LongMap.ABSENT) {
            oldWeights.put(pair, Double.doubleToRawLongBits(oldWeight));
        }
    }

    /** Only once. It needs room in the job's arena meanwhile. */
    void copyTo(Job job, Graph.Edges copy) {
        try (EdgeList edges = new EdgeList(job.arena(), edgeCount)) {
            Chunk chunk = new Chunk();
            for (int next = 0; next < numberLimit; next += Chunk.CAPACITY) {
                int from = next;
                int to = Math.min(numberLimit, next + Chunk.CAPACITY);
                tasks.send(
                        job.progress(),
                        () -> live.forEachEdge(
                                from,
                                to,
                                (first, second, weight) -> chunk.add(
                                        0, first, second, SignedGraph.signed(Pairs.of(first, second), weight))));
                chunk.drainInto(edges::add);
            }
            tasks.send(job.progress(), () -> copied = true);

            for (long edge = 0; edge < edges.size(); edge++) {
                if (oldWeights.get(Pairs.of(edges.source(edge), edges.target(edge))) == LongMap.ABSENT) {
                    copy.visit(edges.source(edge), edges.target(edge), edges.weight(edge));
                }
            }
        }
        oldWeights.forEach((pair, bits) -> {
            if (bits != 0) {
                copy.visit(Pairs.first(pair), Pairs.second(pair), Double.longBitsToDouble(bits));
            }
        });
    }
}
