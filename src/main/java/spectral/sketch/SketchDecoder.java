package spectral.sketch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.SpanningForest;

/**
 * Reads a {@link GraphSketch}, and nothing else, into a sample of its graph by effective resistance.
 *
 * <p>Peeling gives each node's edges down to some level. What it leaves lies inside dense cores, and may hide a thin
 * cut between them. So the known edges are embedded, clusters are formed by resistance, and each cluster's slots are
 * added up to list the edges that leave it. That repeats until nothing changes, usually two or three times.
 *
 * <p>Nothing here is proved: a cut is found only if the embedding shows one of its sides as a cluster. The time is
 * near-linear in the size of the sketch. The decoder's memory is in the job's arena.
 */
public final class SketchDecoder {
    private static final int MOST_REFINEMENTS = 12;

    // Below this rate a node with few sampled edges can stray far, most of all among parallel relationships.
    private static final double STEADY_RATE = 12;
    private static final double RATE_STEP = 0.97;
    private static final double LEAST_SHARE_OF_RATE = 0.7;
    // A graph with no more edges than this is kept whole.
    private static final double WHOLE_SHARE_OF_LIMIT = 0.38;

    private final Job job;
    private final GraphSketch sketch;
    private final double[] degrees;
    private final Recovery recovery;
    private Visibility visibility;
    private final @Nullable ResistanceRule earlier;
    private @Nullable Resistances resistances;

    /** Probabilities that are near those of the {@code earlier} rule stay as they were. */
    SketchDecoder(Job job, GraphSketch sketch, @Nullable ResistanceRule earlier) {
        this.earlier = earlier;
        this.job = job;
        this.sketch = sketch;
        degrees = sketch.degrees();
        recovery = new Recovery(job, sketch);
        visibility = new Visibility(recovery.floors(), List.of());
    }

    /** A sample that is meant to stay within {@code epsilon} unmeasured, in a child of the job's arena. */
    public static LiveSample decode(Job job, GraphSketch sketch, double epsilon) {
        return decode(job, sketch, Density.of(epsilon, Density.RESERVE), null);
    }

    /** Keeps the rate and the probabilities of the {@code last} sample where they still fit. That may be in use, or closed. */
    public static LiveSample decode(Job job, GraphSketch sketch, Density density, @Nullable LiveSample last) {
        try (Job scratch = job.scope()) {
            SketchDecoder decoder = new SketchDecoder(scratch, sketch, last == null ? null : last.rule());
            double nodes =
                    Arrays.stream(decoder.degrees).filter(degree -> degree > 0).count();
            if (decoder.recovery.isComplete()
                    && decoder.recovery.entryCount() <= WHOLE_SHARE_OF_LIMIT * density.limit() * nodes) {
                return new LiveSample(job, sketch, null, decoder.recovery, density);
            }

            return decoder.fit(
                    job,
                    density,
                    decoder.earlier == null ? density.rate() : decoder.earlier.rate(),
                    density.room() * nodes);
        }
    }

    /** Lowers the rate if the sample is over {@code room}, and spends spare room on a rate that is low. */
    private LiveSample fit(Job owner, Density density, double firstRate, double room) {
        LiveSample sample = sample(owner, firstRate, density);
        double raised = Math.min(Math.max(STEADY_RATE, density.rate()), firstRate * room / sample.size());
        if (raised > 1.1 * firstRate) {
            sample.close();
            sample = sample(owner, raised, density);
        }
        double leastRate = LEAST_SHARE_OF_RATE * density.rate();
        while (sample.size() > room && sample.rate() > leastRate) {
            // In whole steps, so that a like graph gets the same rate. The size falls more slowly than the rate.
            double steps = Math.ceil(1.1 * Math.log(room / sample.size()) / Math.log(RATE_STEP));
            sample.close();
            sample = sample(owner, Math.max(leastRate, sample.rate() * Math.pow(RATE_STEP, steps)), density);
        }
        return sample;
    }

    /** A sample of about {@code rate} edges per node. */
    LiveSample sample(Job owner, double rate, Density density) {
        Resistances refined = resistances == null ? refine() : resistances;
        resistances = refined;
        ResistanceRule rule = new ResistanceRule(recovery, visibility, refined, rate, sketch::threshold, earlier);
        return new LiveSample(owner, sketch, rule, recovery, density);
    }

    private Resistances refine() {
        long seed = Hashing.derive(sketch.options().seed(), "decode");
        for (int round = 1; ; round++) {
            job.progress().report("decoding", 1 - Math.pow(0.5, round));
            try (Job scratch = job.scope()) {
                Graph visible = visibleGraph(scratch);
                Resistances estimates = Resistances.of(scratch.part(0, 0), visible, degrees, seed);
                if (recovery.isComplete() || round > MOST_REFINEMENTS || !listBoundaries(scratch, visible, estimates)) {
                    recovery.sortByPair();
                    return estimates;
                }
            }
        }
    }

    private Graph visibleGraph(Job scratch) {
        EdgeList edges = new EdgeList(scratch.arena(), recovery.entryCount());
        recovery.forEachEntry(entry -> {
            if (visibility.sees(entry)) {
                edges.add(entry.low(), entry.high(), entry.weight() / visibility.probability(entry));
            }
        });
        return GraphBuilder.fromTrueWeights(scratch, degrees.length, List.of(edges), Aggregation.SUM);
    }

    /** Returns whether the visible graph changed. Uses up {@code visible}. */
    private boolean listBoundaries(Job scratch, Graph visible, Resistances estimates) {
        visible.reweigh(
                scratch, (source, target, weight) -> 1 / estimates.scores().resistance(source, target));
        long before = visibleDigest();
        ClusterFamily family =
                new ClusterFamily(recovery, visibility.nodeFloors(), SpanningForest.of(scratch, visible));
        recovery.peel();
        List<ClusterFamily> families = new ArrayList<>(visibility.families());
        if (!family.isEmpty()) {
            families.add(family);
        }
        visibility = new Visibility(recovery.floors(), families);
        return visibleDigest() != before;
    }

    private long visibleDigest() {
        long[] digest = {0};
        recovery.forEachEntry(entry -> {
            if (visibility.sees(entry)) {
                digest[0] += Hashing.hash(Double.doubleToRawLongBits(visibility.probability(entry)), entry.key());
            }
        });
        return digest[0];
    }
}
