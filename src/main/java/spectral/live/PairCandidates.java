package spectral.live;

import static spectral.graph.Pairs.first;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;

/**
 * In a co-occurrence graph the candidates are a {@link PairPool}. Each membership draws them by its member's part of
 * the resistance.
 */
final class PairCandidates implements Candidates {
    // As a multiple of the sample's rate.
    // A pair that carries a third of a cut is then missed about once in 50,000 times.
    private static final double POOL_RATE = 3;
    private static final double PULL_TOLERANCE = 0.2;

    private final Job job;
    private final SampledEdges graph;
    private final CutResistances cuts;
    private final Listener listener;
    private final MembershipFactors factors;
    private final NodeResistances members;
    private final PairPool pool;
    private final Worklist touched;

    PairCandidates(Job job, SampledEdges graph, CutResistances cuts, Listener listener, double rate, long seed) {
        this.job = job;
        this.graph = graph;
        this.cuts = cuts;
        this.listener = listener;
        members = new NodeResistances(job.arena());
        pool = new PairPool(job, graph, POOL_RATE * rate, seed, listener);
        factors = new MembershipFactors(job, graph, membership -> pool.value(membership, GroupSums.FACTOR));
        touched = new Worklist(job.arena());
    }

    @Override
    public void touch(int membership) {
        touched.add(membership);
    }

    @Override
    public void publish() {
        factors.update(touched, (membership, change) -> members.add(memberOf(membership), change));
        members.publish(
                job,
                member -> graph.sumAt(2 * member, factors::share),
                listener,
                member -> graph.edges().forEachAt(2 * member, (membership, group) -> touched.add(membership)));
        touched.drain(job, membership -> {
            double factor = factors.factor(membership);
            double share = factors.share(membership);
            double pull = share == 0 ? 0 : factor / share * leverage(membership, cuts.part(membership));
            if (factor != pool.value(membership, GroupSums.FACTOR)
                    || Math.abs(pull - pool.value(membership, GroupSums.PULL)) > PULL_TOLERANCE * pull) {
                pool.set(membership, factor, CompactDoubles.round(pull));
            }
        });
    }

    @Override
    public void refill(int secondEnd, int place) {
        pool.refill(secondEnd / 2, place);
    }

    @Override
    public double leverage(int membership, double cutPart) {
        return CutResistances.leverage(factors.share(membership), members.resistance(memberOf(membership)), cutPart);
    }

    @Override
    public double degree(int node) {
        return members.degree(node);
    }

    @Override
    public @Nullable CandidatePair find(long pair) {
        return pool.find(pair);
    }

    @Override
    public void forEach(Visitor visitor) {
        pool.forEach(job, visitor);
    }

    @Override
    public void forEachPairAt(int node, LongConsumer pairs) {
        pool.forEachPairAt(node, pairs);
    }

    private int memberOf(int membership) {
        return first(graph.edges().pair(membership)) / 2;
    }
}
