package spectral.sketch;

import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.Arena;
import spectral.sparsify.DegreeMatching;

/**
 * The sample that a decode gave, kept current between decodes: each change is sampled at once by the same probabilities and
 * the same thresholds, in constant time. It must get exactly the changes that its sketch gets. It owns an arena.
 */
public final class LiveSample implements EdgeUpdates, AutoCloseable {
    // Keeps the leanest sample under 11 edges per node at ε = 0.5.
    private static final double GROWTH_WORTH_A_DECODE = 1.05;

    private final Arena arena;
    private final GraphSketch sketch;
    private final KeptEntries kept;
    // Absent for a graph too sparse to thin, whose sample no change can make wrong.
    private final @Nullable Upkeep upkeep;
    private final @Nullable ResistanceRule rule;
    private final double room;
    private final double limit;
    private LongConsumer changedPairs = pair -> {};

    /** Takes a pair's weight: the part that is sure to be kept, and the part that stands for other edges too. */
    public interface Weights {
        void set(long pair, double certain, double sampled);
    }

    LiveSample(Job job, GraphSketch sketch, @Nullable ResistanceRule rule, Recovery recovery, Density density) {
        arena = job.arena().child();
        this.sketch = sketch;
        kept = new KeptEntries(arena);
        upkeep = rule == null ? null : new Upkeep(arena, rule, sketch::threshold);
        this.rule = rule;
        recovery.forEachEntry(entry -> {
            double probability = probability(entry);
            if (sketch.threshold(entry) < probability) {
                kept.add(entry);
                if (upkeep != null) {
                    upkeep.start(entry, entry.weight() / probability);
                }
            }
        });
        if (upkeep != null) {
            upkeep.started();
        }
        room = GROWTH_WORTH_A_DECODE * Math.max(density.room(), edgesPerNode());
        limit = Math.max(density.limit(), GROWTH_WORTH_A_DECODE * edgesPerNode());
    }

    /** The rate that it was drawn at, or 0 if it keeps all. */
    double rate() {
        return rule == null ? 0 : rule.rate();
    }

    @Nullable
    ResistanceRule rule() {
        return rule;
    }

    /** From now on, each pair whose weight or whose ends' degrees may have changed is reported. */
    public void reportTo(LongConsumer pairs) {
        changedPairs = pairs;
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        if (oldWeight != 0) {
            add(Entry.of(sketch.options().seed(), id, source, target, -oldWeight));
        }
        boolean certain = newWeight != 0 && add(Entry.of(sketch.options().seed(), id, source, target, newWeight));
        if (upkeep != null) {
            upkeep.noteChange(Math.min(source, target), Math.max(source, target), newWeight - oldWeight, certain);
        }
        changedPairs.accept(Pairs.of(Math.min(source, target), Math.max(source, target)));
    }

    /** Samples again at the nodes that need it, from their own slots, and says what that leaves to a decode. */
    public Fitness mend(FreezableSketch current) {
        if (upkeep != null && edgesPerNode() <= limit) {
            upkeep.repair(current, entry -> {
                kept.put(entry);
                changedPairs.accept(entry.pair());
            });
        }
        if (edgesPerNode() > limit) {
            return Fitness.OVERGROWN;
        }
        Fitness fitness = upkeep == null ? Fitness.GOOD : upkeep.fitness();
        return fitness == Fitness.GOOD && edgesPerNode() > room ? Fitness.WORN : fitness;
    }

    /** For a sample that has had just the changes of the sketch that it was decoded from. */
    public Fitness mend() {
        return mend(new FreezableSketch(arena, sketch));
    }

    public boolean keeps(long pair) {
        return kept.has(pair);
    }

    public void weigh(long pair, Weights weights) {
        double[] parts = parts(pair);
        weights.set(pair, parts[0], parts[1]);
    }

    /** The sample with the sketch's exact degrees matched, in the job's arena. */
    public Graph sparsifier(Job job) {
        EdgeList certain = new EdgeList(job.arena());
        EdgeList sampled = new EdgeList(job.arena());
        try (Job scratch = job.scope()) {
            pairsInOrder(scratch).forEachEdge(job, (source, target, unused) -> {
                double[] parts = parts(Pairs.of(source, target));
                for (int part = 0; part < 2; part++) {
                    if (parts[part] > 0) {
                        (part == 0 ? certain : sampled).add(source, target, parts[part]);
                    }
                }
            });
        }
        DegreeMatching.match(job, certain, sampled, sketch.degrees());
        return GraphBuilder.fromTrueWeights(job, sketch.nodeCount(), List.of(certain, sampled), Aggregation.SUM);
    }

    /** The kept pairs as a graph of unit weights, in the job's arena. */
    public Graph pairsInOrder(Job job) {
        EdgeList pairs = new EdgeList(job.arena(), size());
        kept.forEachPair(pair -> pairs.add(Pairs.first(pair), Pairs.second(pair), 1));
        return GraphBuilder.inUnit(job, sketch.nodeCount(), 0, List.of(pairs));
    }

    @Override
    public void close() {
        arena.close();
    }

    public long size() {
        return kept.pairCount();
    }

    private double edgesPerNode() {
        return size() / Math.max(1.0, kept.activeNodes());
    }

    private double probability(Entry entry) {
        return upkeep == null ? 1 : upkeep.probability(entry);
    }

    /** Returns whether the entry is sure to be kept. */
    private boolean add(Entry entry) {
        double probability = probability(entry);
        boolean keeps = sketch.threshold(entry) < probability;
        if (keeps) {
            kept.add(entry);
        }
        if (upkeep != null && probability < 1) {
            upkeep.noteSampled(entry, probability, keeps ? parts(entry.pair())[1] : 0);
        }
        return probability >= 1;
    }

    private double[] parts(long pair) {
        double[] parts = new double[2];
        kept.forEachOf(pair, entry -> {
            double probability = probability(entry);
            parts[probability < 1 ? 1 : 0] += Math.max(0, entry.weight()) / probability;
        });
        return parts;
    }
}
