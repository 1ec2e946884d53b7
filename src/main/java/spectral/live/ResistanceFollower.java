package spectral.live;

import java.io.DataInput;
import java.io.DataOutput;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.OverBudgetException;
import spectral.memory.SharedValue;

/**
 * Samples the snapshots of a graph by resistance, and repairs the sample around each change.
 *
 * <p>What degrees explain of a resistance follows at once. What thin cuts add comes from an embedding, which is made
 * again on a thread of its own once the graph has changed much, and then enters a few edges a round.
 */
public final class ResistanceFollower implements Follower {
    private static final int MOST_EDGES_IF_SMALL = 200_000;
    // Of the edges. With more than this in one round, the old embedding would keep far too many.
    private static final double SHARE_FOR_FLOOD = 0.25;
    private static final int LEAST_FLOOD = 1000;
    private static final double SHARE_FOR_EMBEDDING = 0.05;
    // A thin cut scores 2 to 4 in all. A large graph may lose this much more for each node.
    private static final double MOST_WEAR = 1;
    private static final double MOST_WEAR_PER_NODE = 0.002;
    private static final double WEAR_PER_BRIDGE = 0.1;
    // A little over an embedding's own scatter. It is the same both ways, or that scatter would ratchet the parts up.
    private static final double MOST_DRIFT = 1.6;
    private static final int EDGES_PER_ROUND = 20_000;
    private static final int CHANGED_EDGES_PER_ROUND = 100;

    private final Job job;
    private final SampledEdges graph;
    private final Supplier<SharedValue<Snapshot>> followed;
    private final Thinning thinning;
    private final long seed;
    private final CutResistances cuts;
    private final ThresholdSample sample;
    private final Candidates candidates;
    // The edges that were added after the last embedding began. Its resistances do not count on them, so deleting one
    // does not make it out of date.
    private final NumberSet addedSinceEmbedding;
    private final Redraw<EndEmbedding> embedding;
    private int level;
    private boolean thinningIsDue;
    // Who waits for the embedding that is under way, if any.
    private Urgency urgency = Urgency.NOBODY;
    // The edges below this have still to take their part from the last embedding.
    private int edgesToEnter;
    // Whether some have, and the sample does not show it yet.
    private boolean entering;
    private long changesWhenEmbedded;
    // How far the embedding is out of date: the leverage that has left thin cuts since it began, plus new bridges.
    private double wear;
    private long trusted = -1;

    /** Who waits for an embedding. */
    private enum Urgency {
        NOBODY,
        AWAIT,
        WORKER
    }

    /** {@code followed} lends a snapshot to embed, and {@code wake} is run when that has ended. It has no state to store. */
    public ResistanceFollower(
            Job job,
            ChangingGraph.Kind kind,
            Supplier<SharedValue<Snapshot>> followed,
            double epsilon,
            long firstSeed,
            SamplingEffort effort,
            Runnable wake) {
        this.job = job;
        graph = new SampledEdges(job.arena(), kind);
        this.followed = followed;
        seed = effort.seed(firstSeed);
        level = effort.level();
        embedding = new Redraw<>("spectral-embed", job, wake);
        thinning = new Thinning(epsilon, level);
        cuts = new CutResistances(job.arena(), graph, this::touch);
        sample = new ThresholdSample(job);
        addedSinceEmbedding = new NumberSet(job.arena());
        candidates = Candidates.of(job, graph, cuts, sample, Thinning.fullRate(epsilon, 0), seed);
    }

    /** Takes in a snapshot. That is quick if the one that it followed last is still at hand. */
    public void follow(@Nullable Snapshot last, Snapshot next) {
        Graph.Edges take = (first, second, weight) -> change(0, first, second, 0, weight);
        if (last == null || !next.forEachChangeSince(last, job, take)) {
            for (int edge = 0; edge < graph.edges().numberLimit(); edge++) {
                job.tick(edge);
                long pair = graph.edges().pair(edge);
                if (graph.weight(edge) > 0 && next.weight(pair / graph.kind().endsPerNode()) == 0) {
                    graph.set(pair, 0);
                }
            }
            next.forEachEdge(job, take);
        }
    }

    /** The new weight is the edge's merged one. */
    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        graph.set(graph.pairOf(source, target), newWeight);
    }

    @Override
    public boolean prepare(boolean free) {
        Urgency arrived = embedding.state() == Redraw.State.DONE ? adopt() : Urgency.NOBODY;
        boolean flooded =
                !cuts.hasEmbedding() || graph.changed().size() > LEAST_FLOOD + SHARE_FOR_FLOOD * graph.edgeCount();
        if (flooded && arrived != Urgency.WORKER) {
            if (urgency != Urgency.WORKER) {
                embedding.abandon();
                begin(Urgency.WORKER);
            }
            return false;
        }
        if (flooded) {
            sample.chooseAllAgain();
        }
        graph.changed().forEach(job, this::followEdge);
        if (arrived == Urgency.WORKER) {
            addedSinceEmbedding.clear();
        }
        enter(arrived != Urgency.NOBODY || isSmall());
        candidates.publish();
        graph.forgetChanges(job, candidates);
        if (embedding.state() == Redraw.State.IDLE) {
            if (isAwaited() && mayBeginAwaited()) {
                begin(Urgency.AWAIT);
            } else if (!isAwaited() && free && isWorn() && edgesToEnter == 0 && embedding.hasCredit()) {
                begin(Urgency.NOBODY);
            }
        }
        if (!isAwaited() && urgency == Urgency.NOBODY) {
            trusted = changes();
        }
        return true;
    }

    @Override
    public void reportTo(MatchedSample live, MatchedSample.Differences differences) {
        sample.reportTo(live, differences, candidates, thinning.rate());
        entering = false;
        if (thinningIsDue && edgesToEnter == 0) {
            thinningIsDue = false;
            if (thinning.fitTo(live)) {
                sample.chooseAllAgain();
                sample.reportTo(live, differences, candidates, thinning.rate());
            }
        }
    }

    @Override
    public long changes() {
        return graph.changes();
    }

    @Override
    public long trustedChanges() {
        return trusted;
    }

    @Override
    public long decodes() {
        return embedding.count();
    }

    @Override
    public boolean hasWork() {
        return edgesToEnter > 0
                || switch (embedding.state()) {
                    case IDLE -> isAwaited() && mayBeginAwaited();
                    case RUNNING -> false;
                    case DONE -> true;
                };
    }

    @Override
    public boolean isRedrawing() {
        return embedding.state() != Redraw.State.IDLE || edgesToEnter > 0 || entering || thinningIsDue;
    }

    @Override
    public boolean changeLevel(int newLevel) {
        level = newLevel;
        trusted = level > thinning.level() ? -1 : trusted;
        return true;
    }

    @Override
    public Audit newAudit() {
        long[] stored = {0};
        return new Audit(
                (id, source, target, oldWeight, newWeight) ->
                        stored[0] += digest(graph.pairOf(source, target), newWeight)
                                - digest(graph.pairOf(source, target), oldWeight),
                () -> {
                    long[] held = {0};
                    for (int edge = 0; edge < graph.edges().numberLimit(); edge++) {
                        held[0] += digest(graph.edges().pair(edge), graph.weight(edge));
                    }
                    return held[0] == stored[0];
                });
    }

    @Override
    public void write(DataOutput out) {
        // The graph has a checkpoint of its own, and the sample is drawn from that afresh.
    }

    @Override
    public void read(int nodeCount, DataInput in) {}

    @Override
    public void close() {
        embedding.close();
    }

    private long digest(long pair, double weight) {
        return weight == 0 ? 0 : Hashing.hash(Hashing.hash(seed, pair), Double.doubleToRawLongBits(weight));
    }

    private boolean isSmall() {
        return graph.edgeCount() <= MOST_EDGES_IF_SMALL;
    }

    private boolean isWorn() {
        return changes() - changesWhenEmbedded > SHARE_FOR_EMBEDDING * graph.edgeCount()
                || wear > MOST_WEAR + (isSmall() ? 0 : MOST_WEAR_PER_NODE * graph.nodeCount());
    }

    /** A small graph's embedding is so quick that whoever waits may as well wait for it too. */
    private boolean isAwaited() {
        return level > thinning.level() || (isSmall() && isWorn() && !embedding.isShortOfMemory());
    }

    private boolean mayBeginAwaited() {
        return level > thinning.level() || embedding.hasCredit();
    }

    private void followEdge(int edge) {
        if (candidates.leverage(edge, 0) == 0) {
            addedSinceEmbedding.add(edge);
        }
        // The embedding ages with what leaves a cut, and with the bridges that it does not know.
        if (!addedSinceEmbedding.contains(edge)) {
            wear += candidates.leverage(edge, cuts.latestPart(edge)) - candidates.leverage(edge, 0);
        }
        if (graph.weight(edge) == 0) {
            cuts.forget(edge);
        } else if (cuts.estimate(edge, fresh -> true) && cuts.part(edge) < 0 && !isLeaf(edge)) {
            wear += WEAR_PER_BRIDGE;
        }
        candidates.touch(edge);
    }

    private void touch(int edge) {
        candidates.touch(edge);
    }

    private boolean isLeaf(int edge) {
        long pair = graph.edges().pair(edge);
        return Math.min(graph.size(Pairs.first(pair)), graph.size(Pairs.second(pair))) == 1;
    }

    private void enter(boolean atOnce) {
        int end = atOnce ? 0 : Math.max(0, edgesToEnter - EDGES_PER_ROUND);
        for (int changed = 0; edgesToEnter > end && (atOnce || changed < CHANGED_EDGES_PER_ROUND); ) {
            int edge = --edgesToEnter;
            job.tick(edge);
            if (graph.weight(edge) > 0 && cuts.estimate(edge, fresh -> hasDrifted(edge, fresh))) {
                candidates.touch(edge);
                changed++;
                entering = true;
            }
        }
    }

    private boolean hasDrifted(int edge, double freshPart) {
        double drift = candidates.leverage(edge, freshPart) / candidates.leverage(edge, cuts.part(edge));
        return cuts.part(edge) < 0 || !(drift < MOST_DRIFT && drift > 1 / MOST_DRIFT);
    }

    private void begin(Urgency waiting) {
        urgency = waiting;
        changesWhenEmbedded = changes();
        wear = 0;
        addedSinceEmbedding.clear();
        SharedValue<Snapshot> snapshot = followed.get();
        embedding.begin(waiting == Urgency.WORKER, changes(), own -> EndEmbedding.of(own, snapshot, seed));
    }

    /** Returns who was waiting for it. */
    private Urgency adopt() {
        Urgency waiting = urgency;
        urgency = Urgency.NOBODY;
        try {
            cuts.adopt(embedding.result());
        } catch (OverBudgetException noRoom) {
            if (waiting == Urgency.WORKER) {
                throw noRoom;
            }
            // The sample is sound without a new embedding, as far as anyone knows, and a measurement will tell.
            embedding.giveUpForMemory();
            adoptLevel();
            return Urgency.NOBODY;
        }
        trusted = Math.max(trusted, embedding.changes());
        embedding.take().close();
        thinningIsDue = true;
        edgesToEnter = graph.edges().numberLimit();
        adoptLevel();
        return waiting;
    }

    private void adoptLevel() {
        if (level != thinning.level()) {
            thinning.setLevel(level);
            entering = true;
            sample.chooseAllAgain();
        }
    }
}
