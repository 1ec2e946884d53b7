package spectral.sketch;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.Arena;
import spectral.memory.LongMap;
import spectral.sparsify.DegreeMatching;

/**
 * The sample that a decode gave, kept current between decodes: each change is sampled at once by the same rule and the
 * same luck, in constant time. It must get exactly the changes that its sketch gets. It owns an arena.
 */
public final class LiveSample implements EdgeUpdates, AutoCloseable {
    // A pair's weight is a floating-point sum, which cannot follow parts that lie further apart than this.
    private static final double WIDEST_RATIO = 1e6;

    private final Arena arena;
    private final GraphSketch sketch;
    private final SamplingRule rule;
    private final LongMap certain;
    private final LongMap sampled;
    private final double ceiling;
    private final long starvedAtFirst;
    private boolean blurred;

    LiveSample(Job job, GraphSketch sketch, SamplingRule rule, Recovery recovery, double[] degrees, double ceiling) {
        arena = job.arena().child();
        this.sketch = sketch;
        this.rule = rule;
        certain = new LongMap(arena);
        sampled = new LongMap(arena);
        try (Job scratch = job.scope()) {
            EdgeList certainEntries = new EdgeList(scratch.arena());
            EdgeList sampledEntries = new EdgeList(scratch.arena());
            recovery.forEachEntry(entry -> {
                double chance = rule.chance(entry);
                if (entry.luck(sketch.options().seed()) < chance) {
                    (chance < 1 ? sampledEntries : certainEntries)
                            .add(entry.low(), entry.high(), entry.weight() / chance);
                }
            });
            load(scratch, certainEntries, certain);
            load(scratch, sampledEntries, sampled);
        }
        this.ceiling = Math.max(ceiling, 1.05 * size() / Math.max(1, countActive(degrees)));
        starvedAtFirst = countStarved(degrees);
    }

    static long countActive(double[] degrees) {
        return Arrays.stream(degrees).filter(degree -> degree > 0).count();
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        rule.noteChange(Math.min(source, target), Math.max(source, target), newWeight - oldWeight);
        if (oldWeight != 0) {
            add(Entry.of(sketch.options().seed(), id, source, target, -oldWeight));
        }
        if (newWeight != 0) {
            add(Entry.of(sketch.options().seed(), id, source, target, newWeight));
        }
    }

    /** Whether the graph has drifted, or the sample grown, so far that the sketch should be decoded again. */
    public boolean isStale() {
        if (blurred || rule.hasDrifted()) {
            return true;
        }
        double[] degrees = sketch.degrees();
        return size() > ceiling * countActive(degrees) || countStarved(degrees) > starvedAtFirst;
    }

    /** The sample with the sketch's exact degrees matched, in the job's arena. */
    public Graph sparsifier(Job job) {
        EdgeList certainEdges = edges(job, certain);
        EdgeList sampledEdges = edges(job, sampled);
        DegreeMatching.match(job, certainEdges, sampledEdges, sketch.degrees());
        return GraphBuilder.fromTrueWeights(
                job, sketch.nodeCount(), List.of(certainEdges, sampledEdges), Aggregation.SUM);
    }

    @Override
    public void close() {
        arena.close();
    }

    long size() {
        return certain.size() + sampled.size();
    }

    /** Nodes that have lost so many of their sampled edges that degree matching cannot make up for it. */
    private long countStarved(double[] degrees) {
        double[] kept = new double[degrees.length];
        LongMap.Entries addUp = (pair, weight) -> {
            kept[(int) (pair >>> 32)] += Double.longBitsToDouble(weight);
            kept[(int) pair] += Double.longBitsToDouble(weight);
        };
        certain.forEach(addUp);
        sampled.forEach(addUp);
        return IntStream.range(0, kept.length)
                .filter(node -> kept[node] < degrees[node] / 2)
                .count();
    }

    private void add(Entry entry) {
        double chance = rule.chance(entry);
        if (entry.luck(sketch.options().seed()) >= chance) {
            return;
        }
        LongMap weights = chance < 1 ? sampled : certain;
        long stored = weights.get(entry.pair());
        double before = stored == LongMap.ABSENT ? 0 : Double.longBitsToDouble(stored);
        double part = entry.weight() / chance;
        double after = before + part;
        double smaller = Math.min(Math.abs(part), part > 0 ? before : after);
        blurred |= smaller != 0 && smaller * WIDEST_RATIO < Math.max(before, after);
        if (after > 0) {
            weights.put(entry.pair(), Double.doubleToRawLongBits(after));
        } else {
            weights.remove(entry.pair());
        }
    }

    /** Goes through a graph, which adds parallel entries in an order that does not depend on the sketch's history. */
    private void load(Job job, EdgeList entries, LongMap weights) {
        Graph merged = GraphBuilder.fromTrueWeights(job, sketch.nodeCount(), List.of(entries), Aggregation.SUM);
        merged.forEachEdge(job, (source, target, weight) -> {
            weights.put(Hashing.pair(source, target), Double.doubleToRawLongBits(merged.trueWeight(weight)));
        });
    }

    private static EdgeList edges(Job job, LongMap weights) {
        EdgeList edges = new EdgeList(job.arena(), weights.size());
        weights.forEach((pair, weight) -> edges.add((int) (pair >>> 32), (int) pair, Double.longBitsToDouble(weight)));
        return edges;
    }
}
