package spectral.bundle;

import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.IntArray;

/**
 * Edge-disjoint spanners of a graph that only loses edges, after Abraham, Durfee, Koutis, Krinninger and Peng. Weights
 * are ignored.
 *
 * <ol>
 *   <li>An edge's layer is the spanner that holds it, or {@link #OUTSIDE}. Every spanner of a lower layer spans it, by
 *       the clusters that it has now. So a deletion has to look only where the clusters change.
 *   <li>The spanners are monotone: an edge's layer only falls, until it is deleted. So what each spanner leaves to the
 *       next only loses edges too, and all deletions together move an edge at most once per spanner.
 * </ol>
 *
 * <p>It takes 8 bytes an edge beside the graph and the spanners, in the job's arena.
 */
final class DecrementalBundle {
    static final int OUTSIDE = Integer.MAX_VALUE;
    static final int DELETED = -1;

    private final Incidence graph;
    private final List<Spanner> spanners = new ArrayList<>();
    private final IntArray layers;
    private final IntArray links;
    private final TreeMap<Integer, Damage> damages = new TreeMap<>();
    private int outsideCount;

    /** Offers the edges in the order of their numbers. A bundle that {@link #holdsAll} at first takes no deletions. */
    DecrementalBundle(Job job, Incidence graph, int mostSpanners, long seed) {
        this.graph = graph;
        outsideCount = graph.edgeCount();
        layers = job.arena().ints(outsideCount);
        links = job.arena().ints(outsideCount);
        for (int edge = 0; edge < outsideCount; edge++) {
            layers.set(edge, OUTSIDE);
        }
        // Each spanner takes an edge at every node, so with this many they would take all.
        if (IntStream.range(0, graph.nodeCount())
                .allMatch(node -> graph.rowEnd(node) - graph.rowStart(node) <= mostSpanners)) {
            for (; outsideCount > 0; outsideCount--) {
                layers.set(outsideCount - 1L, 0);
            }
        }
        while (spanners.size() < mostSpanners && outsideCount > 0) {
            peel(job, Hashing.hash(seed, spanners.size()));
        }
    }

    int layer(int edge) {
        return layers.get(edge);
    }

    boolean holdsAll() {
        return outsideCount == 0;
    }

    /** Returns the edges that the spanners took from outside to make up for these. */
    IntList delete(IntList edges) {
        edges.forEach(edge -> move(edge, DELETED));
        IntList gained = new IntArrayList();
        while (!damages.isEmpty()) {
            Map.Entry<Integer, Damage> lowest = damages.pollFirstEntry();
            new Growth(lowest.getKey(), gained).repair(lowest.getValue());
        }
        return gained;
    }

    private void peel(Job job, long seed) {
        spanners.add(new Spanner(job.arena(), graph.nodeCount(), node -> Hashing.hash(seed, graph.name(node))));
        Growth growth = new Growth(spanners.size() - 1, new IntArrayList());
        // The first pass changes nearly every cluster, so a second is cheaper than following each change.
        growth.offerAll(job, Spanner.Departures.IGNORED);
        growth.offerAll(job, growth.departures);
        growth.followDepartures();
    }

    /** Takes the edge from where it is, and notes what that does to its spanner. */
    private void move(int edge, int layer) {
        int former = layers.get(edge);
        layers.set(edge, layer);
        if (former == OUTSIDE) {
            outsideCount--;
            return;
        }
        Spanner spanner = spanners.get(former);
        Damage damage = damages.computeIfAbsent(former, absent -> new Damage());
        int source = graph.source(edge);
        int target = graph.target(edge);
        damage.cutTies.left(source, damage.formerCentres.getOrDefault(target, spanner.centre(target)));
        damage.cutTies.left(target, damage.formerCentres.getOrDefault(source, spanner.centre(source)));
        int orphan = spanner.remove(links.get(edge), damage);
        if (orphan != Spanner.NONE) {
            damage.orphans.add(orphan);
        }
    }

    private static final class DepartureList implements Spanner.Departures {
        final IntList nodes = new IntArrayList();
        final IntList centres = new IntArrayList();

        @Override
        public void left(int node, int centre) {
            nodes.add(node);
            centres.add(centre);
        }
    }

    /** What a spanner has lost since it last spanned all that it should. */
    private static final class Damage implements Spanner.Departures {
        final Int2IntMap formerCentres = new Int2IntLinkedOpenHashMap();
        final DepartureList cutTies = new DepartureList();
        final IntList orphans = new IntArrayList();

        @Override
        public void left(int node, int centre) {
            formerCentres.putIfAbsent(node, centre);
        }
    }

    /** Adds edges to one spanner until it spans those of all higher layers. */
    private final class Growth {
        private final int layer;
        private final Spanner spanner;
        private final IntList gained;
        private final DepartureList departures = new DepartureList();

        Growth(int layer, IntList gained) {
            this.layer = layer;
            this.gained = gained;
            spanner = spanners.get(layer);
        }

        void offerAll(Job job, Spanner.Departures moves) {
            for (int edge = 0; edge < graph.edgeCount(); edge++) {
                job.tick(edge);
                offer(edge, moves);
            }
        }

        void repair(Damage damage) {
            damage.orphans.forEach(orphan -> rejoin(orphan, damage));
            for (Int2IntMap.Entry former : damage.formerCentres.int2IntEntrySet()) {
                if (spanner.centre(former.getIntKey()) != former.getIntValue()) {
                    departures.left(former.getIntKey(), former.getIntValue());
                }
            }
            for (int i = 0; i < damage.cutTies.nodes.size(); i++) {
                offerIfApart(damage.cutTies.nodes.getInt(i), damage.cutTies.centres.getInt(i));
            }
            followDepartures();
        }

        void followDepartures() {
            for (int i = 0; i < departures.nodes.size(); i++) {
                int node = departures.nodes.getInt(i);
                int centre = departures.centres.getInt(i);
                offerAt(node);
                spanner.neighbours(node).forEach(neighbour -> offerIfApart(neighbour, centre));
            }
        }

        /** One edge usually takes an orphan back to its cluster with all that hangs on it, and then nothing moved. */
        private void rejoin(int orphan, Damage damage) {
            int centre = damage.formerCentres.get(orphan);
            for (int at = graph.rowStart(orphan); at < graph.rowEnd(orphan) && spanner.centre(orphan) != centre; at++) {
                offer(graph.edgeAt(at), damage);
            }
        }

        private void offerIfApart(int node, int centre) {
            if (!spanner.touches(node, centre)) {
                offerAt(node);
            }
        }

        private void offerAt(int node) {
            for (int at = graph.rowStart(node); at < graph.rowEnd(node); at++) {
                offer(graph.edgeAt(at), departures);
            }
        }

        private void offer(int edge, Spanner.Departures moves) {
            if (layers.get(edge) > layer && !spanner.spans(graph.source(edge), graph.target(edge))) {
                if (layers.get(edge) == OUTSIDE) {
                    gained.add(edge);
                }
                move(edge, layer);
                links.set(edge, spanner.add(graph.source(edge), graph.target(edge), moves));
            }
        }
    }
}
