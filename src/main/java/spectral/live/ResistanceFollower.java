package spectral.live;

import java.io.DataInput;
import java.io.DataOutput;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.Workers;
import spectral.memory.OverBudgetException;
import spectral.memory.SharedValue;

/**
 * Samples the snapshots of a graph by resistance, and repairs the sample around each change.
 *
 * <p>What degrees explain of a resistance follows at once. What thin cuts add comes from an embedding, which is made
 * again on a thread of its own once the graph has changed much, and then enters a few edges a round.
 */
final class ResistanceFollower implements Follower {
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
    private static final long COST_OF_A_FAILURE = Duration.ofSeconds(4).toNanos();

    private final Job job;
    private final SampledEdges graph;
    private final Supplier<SharedValue<Snapshot>> followed;
    private final Thinning thinning;
    private final long seed;
    private final Runnable wake;
    private final CutResistances cuts;
    private final ThresholdSample sample;
    private final Candidates candidates;
    // The edges that were added after the last embedding began. Its resistances do not count on them, so deleting one
    // does not make it out of date.
    private final NumberSet addedSinceEmbedding;
    private final ProcessorAllowance allowance = new ProcessorAllowance(System::nanoTime);
    private final Workers oneThread = new Workers(1);
    private int level;
    private boolean thinningIsDue;
    private @Nullable Embedding embedding;
    // The edges below this have still to take their part from the last embedding.
    private int edgesToEnter;
    // Whether some have, and the sample does not show it yet.
    private boolean entering;
    private long changesWhenEmbedded;
    // How far the embedding is out of date: the leverage that has left thin cuts since it began, plus new bridges.
    private double wear;
    // Whether the last embedding found no room. Nobody then waits for the next.
    private boolean shortOfMemory;
    private long trusted = -1;
    private long decodes;

    /** Who waits for an embedding. */
    private enum Urgency {
        NOBODY,
        AWAIT,
        WORKER
    }

    private record Embedding(Job scope, Background<EndEmbedding> task, long changes, Urgency urgency) {}

    ResistanceFollower(
            Job job,
            ChangingGraph.Kind kind,
            Supplier<SharedValue<Snapshot>> followed,
            double epsilon,
            long seed,
            int level,
            Runnable wake) {
        this.job = job;
        graph = new SampledEdges(job.arena(), kind);
        this.followed = followed;
        this.seed = seed;
        this.level = level;
        this.wake = wake;
        thinning = new Thinning(epsilon, level);
        cuts = new CutResistances(job.arena(), graph, this::touch);
        sample = new ThresholdSample(job);
        addedSinceEmbedding = new NumberSet(job.arena());
        candidates = Candidates.of(job, graph, cuts, sample, Thinning.fullRate(epsilon, 0), seed);
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        graph.set(graph.pairOf(source, target), newWeight);
    }

    @Override
    public boolean prepare(boolean free) {
        Urgency arrived = embedding != null && embedding.task.isDone() ? adopt(embedding) : Urgency.NOBODY;
        boolean flooded =
                !cuts.hasEmbedding() || graph.changed().size() > LEAST_FLOOD + SHARE_FOR_FLOOD * graph.edgeCount();
        if (flooded && arrived != Urgency.WORKER) {
            if (embedding == null || embedding.urgency != Urgency.WORKER) {
                abandonEmbedding();
                begin(Urgency.WORKER);
            }
            return false;
        }
        if (flooded) {
            sample.chooseAllAgain();
        }
        graph.changed().forEach(job, this::follow);
        if (arrived == Urgency.WORKER) {
            addedSinceEmbedding.clear();
        }
        enter(arrived != Urgency.NOBODY || isSmall());
        candidates.publish();
        graph.forgetChanges(job, candidates);
        if (embedding == null
                && (isAwaited() ? mayBeginAwaited() : free && isWorn() && edgesToEnter == 0 && allowance.hasCredit())) {
            beginIfThereIsRoom();
        }
        if (!isAwaited() && (embedding == null || embedding.urgency == Urgency.NOBODY)) {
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
        return decodes;
    }

    @Override
    public boolean hasWork() {
        return edgesToEnter > 0 || (embedding == null ? isAwaited() && mayBeginAwaited() : embedding.task.isDone());
    }

    @Override
    public boolean isRedrawing() {
        return embedding != null || edgesToEnter > 0 || entering || thinningIsDue;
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
        abandonEmbedding();
        oneThread.close();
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
        return level > thinning.level() || (isSmall() && isWorn() && !shortOfMemory);
    }

    private boolean mayBeginAwaited() {
        return level > thinning.level() || allowance.hasCredit();
    }

    private void follow(int edge) {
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

    private void beginIfThereIsRoom() {
        try {
            begin(isAwaited() ? Urgency.AWAIT : Urgency.NOBODY);
        } catch (OverBudgetException noRoom) {
            goOnWithout();
        }
    }

    private void begin(Urgency urgency) {
        changesWhenEmbedded = changes();
        wear = 0;
        addedSinceEmbedding.clear();
        Job scope = new Job(job.arena().child(), urgency == Urgency.WORKER ? job.workers() : oneThread, job.progress());
        SharedValue<Snapshot> snapshot = followed.get();
        embedding = new Embedding(
                scope,
                new Background<>("spectral-embed", scope, own -> EndEmbedding.of(own, snapshot, seed), wake),
                changes(),
                urgency);
    }

    /** Returns who was waiting for it. */
    private Urgency adopt(Embedding done) {
        abandonEmbedding();
        try {
            cuts.adopt(done.task.result());
        } catch (OverBudgetException noRoom) {
            if (done.urgency == Urgency.WORKER) {
                throw noRoom;
            }
            goOnWithout();
            return Urgency.NOBODY;
        }
        allowance.spend(decodes++ == 0 ? 0 : done.task.processorNanos());
        shortOfMemory = false;
        thinningIsDue = true;
        edgesToEnter = graph.edges().numberLimit();
        trusted = Math.max(trusted, done.changes);
        adoptLevel();
        return done.urgency;
    }

    /** The sample is sound without a new embedding, as far as anyone knows, and a measurement will tell. */
    private void goOnWithout() {
        allowance.spend(COST_OF_A_FAILURE);
        shortOfMemory = true;
        adoptLevel();
    }

    private void adoptLevel() {
        if (level != thinning.level()) {
            thinning.setLevel(level);
            entering = true;
            sample.chooseAllAgain();
        }
    }

    private void abandonEmbedding() {
        if (embedding != null) {
            embedding.task.close();
            embedding.scope.close();
            embedding = null;
        }
    }
}
