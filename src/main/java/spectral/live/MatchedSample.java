package spectral.live;

import static spectral.graph.Pairs.first;
import static spectral.graph.Pairs.second;

import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongList;
import spectral.sparsify.DegreeMatching;

/**
 * A sparsifier that changes in place. An edge weighs its certain part plus its sampled part times xᵤ·xᵥ, and a node whose
 * degree strays has its x set again. That moves each neighbour only by its share, so the work dies out.
 *
 * <p>What readers see is the <em>shown</em> weight, which changes only in {@link #settle}, and only once it lags by ε/10
 * of its certain part, or 0.3·ε of its sampled part. The factors xᵤ·xᵥ serve the degrees alone, so they may lag further: when
 * a node's shown degree is off, only its edges that lag most catch up. It takes about 80 bytes an edge, in the job's arena,
 * and serves one thread at a time.
 */
public final class MatchedSample {
    // A remainder this small is rounding noise, and must not scale the weak edges that make it up.
    private static final double NOISE = 1e-6;
    // Under half of what a shown weight may lag at ε = 0.5.
    private static final double LEAST_SCALE_STEP = 0.02;
    private static final int MOST_CHECKS_PER_CHANGED_NODE = 100;
    // Once this share of the edges has changed, it is quicker to match all degrees afresh.
    private static final double SHARE_FOR_ALL = 0.125;

    private final Job job;
    private final double weightTolerance;
    private final double sampleTolerance;
    private final double degreeTolerance;
    private final double scaleTolerance;
    private final double shownDegreeTolerance;
    private final Adjacency edges;
    private final DoubleArray certain;
    private final DoubleArray sampled;
    private final DoubleArray shown;
    // The xᵤ·xᵥ that an edge was last shown with.
    private final DoubleArray shownScales;
    private final DoubleArray scales;
    // Running sums at each node, of the certain parts, and of the sampled ones times the other end's x.
    private final DoubleArray certainSums;
    private final DoubleArray sampledSums;
    private final DoubleArray shownSums;
    private final Worklist shownDegreesToCheck;
    private final IntArray queued;
    private final IntArrayFIFOQueue nodesToCheck = new IntArrayFIFOQueue();
    private LongList changedEdges;

    /** Learns of each pair whose shown weight has changed, where 0 stands for absent. */
    public interface Differences {
        void changed(long pair, double before);
    }

    public MatchedSample(Job job, double epsilon) {
        this.job = job;
        weightTolerance = Math.min(0.5, epsilon) / 10;
        sampleTolerance = Math.min(0.5, epsilon) * 0.3;
        degreeTolerance = Math.min(0.5, epsilon) / 7;
        scaleTolerance = Math.min(0.5, epsilon) * 0.6;
        shownDegreeTolerance = Math.min(0.5, epsilon) / 5;
        shownScales = job.arena().doubles(0);
        shownSums = job.arena().doubles(0);
        shownDegreesToCheck = new Worklist(job.arena());
        edges = new Adjacency(job.arena());
        certain = job.arena().doubles(0);
        sampled = job.arena().doubles(0);
        shown = job.arena().doubles(0);
        scales = job.arena().doubles(0);
        certainSums = job.arena().doubles(0);
        sampledSums = job.arena().doubles(0);
        queued = job.arena().ints(0);
        changedEdges = new LongList(job.arena());
    }

    public long edgeCount() {
        return edges.edgeCount();
    }

    /** Above every node that has ever had an edge. */
    public int nodeCount() {
        return edges.nodeCount();
    }

    public int activeNodes() {
        return edges.activeNodes();
    }

    public boolean isActive(int node) {
        return edges.isActive(node);
    }

    public double weight(long pair) {
        int edge = edges.find(pair);
        return edge == Adjacency.NONE ? 0 : shown.get(edge);
    }

    /** An edge keeps its number, which is below this, for as long as it stays. */
    public int numberLimit() {
        return edges.numberLimit();
    }

    public void forEachEdge(int fromNumber, int toNumber, Graph.Edges visitor) {
        for (int edge = fromNumber; edge < toNumber; edge++) {
            if (shown.get(edge) > 0) {
                visitor.visit(first(edges.pair(edge)), second(edges.pair(edge)), shown.get(edge));
            }
        }
    }

    /** Shows a weight that is stored already, if it is near enough, and returns whether it is. */
    public boolean adopt(long pair, double weight) {
        int edge = edges.find(pair);
        boolean near = edge != Adjacency.NONE && isNear(weight, wanted(edge));
        if (near) {
            setShown(edge, weight);
        }
        return near;
    }

    /** Also marks both ends, whose degrees in the graph may have changed. */
    void set(long pair, double certainPart, double sampledPart) {
        int edge = edges.find(pair);
        if (edge == Adjacency.NONE && certainPart + sampledPart > 0) {
            edge = create(pair);
        }
        check(first(pair));
        check(second(pair));
        if (edge != Adjacency.NONE && (certain.get(edge) != certainPart || sampled.get(edge) != sampledPart)) {
            addToSums(first(pair), second(pair), certainPart - certain.get(edge), sampledPart - sampled.get(edge));
            addToSums(second(pair), first(pair), certainPart - certain.get(edge), sampledPart - sampled.get(edge));
            certain.set(edge, certainPart);
            sampled.set(edge, sampledPart);
            changedEdges.add(edge);
        }
    }

    /** The pairs of which this node is the lower end. */
    void forEachPairFrom(int node, LongConsumer pairs) {
        edges.forEachAt(node, (edge, other) -> {
            if (other > node) {
                pairs.accept(edges.pair(edge));
            }
        });
    }

    /** Matches the graph's degrees around what was set, and shows the result. */
    void settle(IntToDoubleFunction degrees, Differences differences) {
        if (changedEdges.size() > SHARE_FOR_ALL * edgeCount()) {
            matchAll(degrees);
        }
        // Nodes whose wishes conflict would go on for ever.
        for (long left = (long) MOST_CHECKS_PER_CHANGED_NODE * nodesToCheck.size(); !nodesToCheck.isEmpty(); left--) {
            job.tick(left);
            int node = nodesToCheck.dequeueInt();
            queued.set(node, 0);
            shownDegreesToCheck.add(node);
            if (left > 0) {
                match(node, degrees.applyAsDouble(node));
            }
        }
        try (LongList changed = changedEdges) {
            changedEdges = new LongList(job.arena());
            for (long at = 0; at < changed.size(); at++) {
                show((int) changed.get(at), differences);
            }
        }
        shownDegreesToCheck.drain(job, node -> catchUp(node, degrees.applyAsDouble(node), differences));
    }

    private int create(long pair) {
        long nodes = Math.max(first(pair), second(pair)) + 1L;
        for (DoubleArray perNode : List.of(scales, certainSums, sampledSums, shownSums)) {
            perNode.growTo(nodes);
        }
        queued.growTo(nodes);
        for (int node : new int[] {first(pair), second(pair)}) {
            if (!edges.isActive(node)) {
                scales.set(node, 1);
                shownSums.set(node, 0);
                certainSums.set(node, 0);
                sampledSums.set(node, 0);
            }
        }
        int edge = edges.add(pair);
        for (DoubleArray perEdge : List.of(certain, sampled, shown, shownScales)) {
            perEdge.growTo(edge + 1L);
        }
        return edge;
    }

    boolean has(long pair) {
        return edges.find(pair) != Adjacency.NONE;
    }

    /** What degree matching multiplies an active node's sampled edges by. */
    double scale(int node) {
        return scales.get(node);
    }

    /** The node's degree in the graph may have changed. */
    void check(int node) {
        if (edges.isActive(node) && queued.get(node) == 0) {
            queued.set(node, 1);
            nodesToCheck.enqueue(node);
        }
    }

    private void addToSums(int node, int other, double certainPart, double sampledPart) {
        certainSums.set(node, certainSums.get(node) + certainPart);
        sampledSums.set(node, sampledSums.get(node) + sampledPart * scales.get(other));
    }

    private void match(int node, double degree) {
        if (isMatched(node, degree)) {
            return;
        }
        // A running sum keeps the rounding error of a huge weight that has left.
        certainSums.set(node, 0);
        sampledSums.set(node, 0);
        edges.forEachAt(node, (edge, other) -> addToSums(node, other, certain.get(edge), sampled.get(edge)));
        double missing = degree - certainSums.get(node);
        if (isMatched(node, degree) || !(sampledSums.get(node) > 0)) {
            return;
        }
        double scale = missing > NOISE * degree ? DegreeMatching.clamp(missing / sampledSums.get(node)) : 1;
        double step = scale - scales.get(node);
        if (Math.abs(step) > LEAST_SCALE_STEP * scale) {
            scales.set(node, scale);
            edges.forEachAt(node, (edge, other) -> {
                if (sampled.get(edge) > 0) {
                    sampledSums.set(other, sampledSums.get(other) + sampled.get(edge) * step);
                    changedEdges.add(edge);
                    check(other);
                }
            });
        }
    }

    private boolean isMatched(int node, double degree) {
        double missing = degree - certainSums.get(node);
        return Math.abs(scales.get(node) * sampledSums.get(node) - missing)
                <= Math.max(degreeTolerance * missing, NOISE * degree);
    }

    private void matchAll(IntToDoubleFunction degrees) {
        try (EdgeList certainEdges = new EdgeList(job.arena());
                EdgeList sampledEdges = new EdgeList(job.arena())) {
            for (int edge = 0; edge < numberLimit(); edge++) {
                job.tick(edge);
                long pair = edges.pair(edge);
                if (certain.get(edge) > 0) {
                    certainEdges.add(first(pair), second(pair), certain.get(edge));
                }
                if (sampled.get(edge) > 0) {
                    sampledEdges.add(first(pair), second(pair), sampled.get(edge));
                    changedEdges.add(edge);
                }
            }
            double[] factors = DegreeMatching.factors(
                    job,
                    certainEdges,
                    sampledEdges,
                    IntStream.range(0, nodeCount()).mapToDouble(degrees).toArray());
            for (int node = 0; node < factors.length; node++) {
                scales.set(node, factors[node]);
                shownDegreesToCheck.add(node);
                certainSums.set(node, 0);
                sampledSums.set(node, 0);
                queued.set(node, 0);
            }
        }
        nodesToCheck.clear();
        for (int edge = 0; edge < numberLimit(); edge++) {
            long pair = edges.pair(edge);
            if (pair != Adjacency.NONE) {
                addToSums(first(pair), second(pair), certain.get(edge), sampled.get(edge));
                addToSums(second(pair), first(pair), certain.get(edge), sampled.get(edge));
            }
        }
    }

    private void show(int edge, Differences differences) {
        long pair = edges.pair(edge);
        if (pair == Adjacency.NONE) {
            return;
        }
        double wanted = wanted(edge);
        double before = shown.get(edge);
        if (!Double.isFinite(wanted)) {
            throw new InputException(
                    "A weight of the result lies beyond the range of floating point. Multiply all weights by a constant that brings them nearer to 1.");
        }
        double sampledPart = sampled.get(edge) * shownScales.get(edge);
        double allowed = weightTolerance * certain.get(edge) + sampleTolerance * sampledPart;
        boolean mayLag = before > 0
                && Math.abs(before - certain.get(edge) - sampledPart) <= allowed
                && Math.abs(before - wanted) <= scaleTolerance * wanted;
        if (!isNear(before, wanted) && !mayLag) {
            setShown(edge, wanted);
            differences.changed(pair, before);
        }
        if (wanted == 0) {
            edges.remove(edge);
        }
    }

    /** If the node's shown degree is off, shows the edges that lag most, until it is nearly right. */
    private void catchUp(int node, double degree, Differences differences) {
        if (!edges.isActive(node)) {
            return;
        }
        double allowed = Math.max(shownDegreeTolerance * (degree - certainSums.get(node)), weightTolerance * degree);
        if (Math.abs(shownSums.get(node) - degree) <= allowed) {
            return;
        }
        IntArrayList lagging = new IntArrayList();
        shownSums.set(node, 0);
        edges.forEachAt(node, (edge, other) -> {
            shownSums.set(node, shownSums.get(node) + shown.get(edge));
            if (!isNear(shown.get(edge), wanted(edge))) {
                lagging.add(edge);
            }
        });
        double direction = Math.signum(degree - shownSums.get(node));
        IntToDoubleFunction gain = edge -> direction * (wanted(edge) - shown.get(edge));
        lagging.sort((a, b) -> Double.compare(gain.applyAsDouble(b), gain.applyAsDouble(a)));
        for (int edge : lagging) {
            if (gain.applyAsDouble(edge) <= 0 || direction * (degree - shownSums.get(node)) <= allowed / 2) {
                return;
            }
            double before = shown.get(edge);
            setShown(edge, wanted(edge));
            differences.changed(edges.pair(edge), before);
            shownDegreesToCheck.add(first(edges.pair(edge)) + second(edges.pair(edge)) - node);
        }
    }

    private void setShown(int edge, double weight) {
        int first = first(edges.pair(edge));
        int second = second(edges.pair(edge));
        shownSums.set(first, shownSums.get(first) + (weight - shown.get(edge)));
        shownSums.set(second, shownSums.get(second) + (weight - shown.get(edge)));
        shown.set(edge, weight);
        shownScales.set(edge, scales.get(first) * scales.get(second));
    }

    private double wanted(int edge) {
        long pair = edges.pair(edge);
        return certain.get(edge) + sampled.get(edge) * scales.get(first(pair)) * scales.get(second(pair));
    }

    private boolean isNear(double weight, double wanted) {
        return Math.abs(weight - wanted) <= weightTolerance * wanted;
    }
}
