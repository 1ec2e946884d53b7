package spectral.sparsify;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.operator.GraphOperator;

/**
 * Tries sampling rates until one meets the goal. How many tries are spent on improving a result depends on the graph's
 * size and never on the clock, so one seed gives one result.
 */
final class RateSearch {
    // Thinning by less than this is not worth the error.
    private static final double MOST_KEPT_SHARE = 0.9;

    // With no certificate to catch a miss, the rate gets a safety margin.
    private static final double UNCERTIFIED_MARGIN = 1.5;

    // Even sampling does a little better than the limit for large degrees that KeepRule.rateFor assumes.
    private static final double FIRST_GUESS = 0.89;
    // In edge visits a pass, summed over the tries: at 100 passes each, a few seconds.
    private static final long WORK_FOR_IMPROVING = 12_000_000;
    private static final int MOST_TRIES_FOR_IMPROVING = 8;
    private static final int MOST_TRIES_FOR_SIZE = 40;

    private final Job job;
    private final GraphOperator graph;

    private final MeasuredGraph measured;
    private final Function<Job, Graph> whole;
    private final Sampler sampler;
    private final SparsifyOptions options;
    private int draws;

    /** {@code whole} gives the graph itself, for when thinning would not pay. It lives at least as long as the job's arena. */
    RateSearch(Job job, MeasuredGraph measured, Function<Job, Graph> whole, Sampler sampler, SparsifyOptions options) {
        this.job = job;
        this.measured = measured;
        graph = measured.plain();
        this.whole = whole;
        this.sampler = sampler;
        this.options = options;
    }

    /** Degrees alone give a floor under each edge's probability, which can show with no solve that little could go. */
    static boolean isTooSparse(Job job, Graph graph, double epsilon) {
        KeepRule rule = KeepRule.at(FIRST_GUESS * KeepRule.rateFor(epsilon));
        if (graph.edgeCount() > 2 * rule.rate() * graph.nodeCount()) {
            return false;
        }
        double[] kept = {0};
        graph.forEachEdge(job, (source, target, weight) -> {
            kept[0] += rule.probability(weight / graph.degree(source) + weight / graph.degree(target));
        });
        return kept[0] > MOST_KEPT_SHARE * graph.edgeCount();
    }

    static double uncertifiedRate(double epsilon) {
        return UNCERTIFIED_MARGIN * KeepRule.rateFor(epsilon);
    }

    static Sparsifier whole(Graph graph, SparsifyOptions options) {
        return new Sparsifier(graph, options.certify() ? Measurement.EXACT : null);
    }

    Sparsifier run() {
        return options.goal() instanceof Goal.MaxEdges size
                ? bestEpsilon(size.edges())
                : fewestEdges(((Goal.Epsilon) options.goal()).epsilon());
    }

    /** Always ends, because a high enough rate keeps the whole graph. */
    private Sparsifier fewestEdges(double epsilon) {
        if (!options.certify()) {
            Draw draw = draw(uncertifiedRate(epsilon));
            return isThinner(draw) ? new Sparsifier(draw.sample, null) : whole(whole.apply(job), options);
        }

        double passMark = epsilon - CertifiedSample.marginFor(graph, epsilon);
        double rate = FIRST_GUESS * KeepRule.rateFor(passMark);
        CertifiedSample best = null;
        for (int misses = 0; ; ) {
            Draw draw = draw(rate);
            double seen = passMark;
            if (isThinner(draw)) {
                CertifiedSample candidate = measure(draw);
                seen = candidate.leastEpsilon();
                if (seen <= passMark && (best == null || candidate.edgeCount() < best.edgeCount())) {
                    best = keep(candidate, best);
                } else {
                    candidate.close();
                }
            } else {
                draw.scope.close();
                if (best == null) {
                    return whole(whole.apply(job), options);
                }
            }
            if (best != null && isGoodEnough(best, passMark)) {
                if (best.certify(epsilon)) {
                    return best.accept();
                }
                seen = Math.max(best.leastEpsilon(), epsilon);
                best.close();
                best = null;
            }
            misses += seen > passMark && best == null ? 1 : 0;
            rate *= rateChange(seen / passMark, misses);
        }
    }

    /** The graph has more edges than {@code limit}, and its spanning forest does not. */
    private Sparsifier bestEpsilon(long limit) {
        Draw first = drawNear(limit, (double) limit / graph.nodeCount());
        if (!options.certify()) {
            return new Sparsifier(first.sample, null);
        }
        CertifiedSample best = measure(first);
        while (mayImprove(best)) {
            CertifiedSample candidate = measure(drawNear(limit, first.rate));
            best = candidate.leastEpsilon() < best.leastEpsilon() ? keep(candidate, best) : keep(best, candidate);
        }
        best.certify(1);
        return best.accept();
    }

    private record Draw(Job scope, Graph sample, double rate, long seed) {}

    private Draw draw(double rate) {
        long seed = Hashing.hash(Hashing.derive(options.seed(), "draw"), draws);
        job.progress().report("sampling", 1 - Math.pow(0.6, draws));
        draws++;
        Job scope = job.scope();
        return new Draw(scope, sampler.draw(scope, rate, seed), rate, seed);
    }

    /** The fullest draw within the limit. */
    private Draw drawNear(long limit, double firstRate) {
        double rate = firstRate;
        double boldness = 1;
        boolean wasOver = false;
        Draw fullest = null;
        double leastRateOver = Double.POSITIVE_INFINITY;
        for (int attempt = 0; attempt < MOST_TRIES_FOR_SIZE; attempt++) {
            Draw draw = draw(rate);
            long edges = draw.sample.edgeCount();
            fullest = fuller(fullest, draw, limit);
            double slack = 0.004 * (1 + attempt) * limit;
            if (fullest != null && fullest.sample.edgeCount() >= limit - slack) {
                return fullest;
            }
            leastRateOver = edges > limit ? Math.min(leastRateOver, rate) : leastRateOver;
            // Near a forest or the whole graph, the size hardly follows the rate.
            boldness = attempt > 0 && wasOver == (edges > limit) ? 2 * boldness : Math.max(1, boldness / 2);
            wasOver = edges > limit;
            rate *= Math.max(0.1, Math.min(3, Math.pow((limit - slack / 2) / edges, boldness)));
        }
        if (Double.isFinite(leastRateOver) && sampler.mayBeThinned()) {
            fullest = fuller(fullest, thinned(draw(leastRateOver), limit), limit);
        }
        Draw least = fullest == null ? draw(0) : fullest;
        if (least.sample.edgeCount() > limit) {
            // A far lighter edge is no connection, so required edges can call for more repairs than their count showed.
            throw ResistanceSparsifier.tooManyRequired(limit, least.sample.edgeCount());
        }
        return least;
    }

    /** Closes the other one. */
    private static @Nullable Draw fuller(@Nullable Draw kept, Draw fresh, long limit) {
        long edges = fresh.sample.edgeCount();
        boolean better = edges <= limit && (kept == null || edges > kept.sample.edgeCount());
        Draw dropped = better ? kept : fresh;
        if (dropped != null) {
            dropped.scope.close();
        }
        return better ? fresh : kept;
    }

    /** Where a method's sizes come in steps that skip the limit, the next larger sample is thinned by resistance. */
    private static Draw thinned(Draw over, long limit) {
        SparsifyOptions size = new SparsifyOptions(new Goal.MaxEdges(limit), false, over.seed);
        Graph thinner = ResistanceSparsifier.sparsify(over.scope.quiet(), over.sample, size)
                .graph();
        if (!thinner.equals(over.sample)) {
            over.sample.close();
        }
        return new Draw(over.scope, thinner, over.rate, over.seed);
    }

    private CertifiedSample measure(Draw draw) {
        job.progress().report("certificate", 1 - Math.pow(0.6, draws - 0.7));
        double epsilon = options.goal() instanceof Goal.Epsilon goal ? goal.epsilon() : 1;
        return new CertifiedSample(
                        draw.scope, measured, draw.sample, CertifiedSample.marginFor(graph, epsilon), draw.seed)
                .explore(1.2 * epsilon);
    }

    private boolean isThinner(Draw draw) {
        return draw.sample.edgeCount() <= MOST_KEPT_SHARE * graph.edgeCount();
    }

    /** ε near the pass mark means few edges to spare. A large graph gets another try only if it is far off and at hand. */
    private boolean isGoodEnough(CertifiedSample best, double passMark) {
        double use = best.leastEpsilon() / passMark;
        return use >= 0.97 || (!mayImprove(best) && (use >= 0.92 || draws >= 3 || graph.isStreamed()));
    }

    private boolean mayImprove(CertifiedSample best) {
        return !graph.isStreamed()
                && draws < MOST_TRIES_FOR_IMPROVING
                && draws * (graph.workPerPass() + 40 * best.edgeCount()) < WORK_FOR_IMPROVING;
    }

    /** ε falls as the rate's square root. Each miss adds caution, and one wild draw does not move the rate far. */
    private static double rateChange(double epsilonRatio, int misses) {
        double change = Math.max(0.6, Math.min(1.1 + 0.05 * misses, epsilonRatio * epsilonRatio));
        return change * (1 + 0.01 * Math.max(1, misses));
    }

    private static CertifiedSample keep(CertifiedSample kept, @Nullable CertifiedSample dropped) {
        if (dropped != null) {
            dropped.close();
        }
        return kept;
    }
}
