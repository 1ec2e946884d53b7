package spectral.neo4j.gds;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.LongPredicate;
import spectral.graph.EdgeList;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.TypeWeights;
import spectral.neo4j.store.EdgeShare;

/** One thread's share of a GDS graph: its edges, on node numbers of its own, and its counts. */
final class CatalogCollector {
    private static final int UNSEEN = -1;
    private static final int NODES_PER_NOTICE = 1 << 14;

    private final Job job;
    private final Selection selection;
    private final Window window;
    private final IntConsumer nodesSeen;
    private final LongPredicate admitted;
    private final List<TypeReader> types;
    private final double whenMissing;
    private final EdgeList edges;
    private final LongArrayList nodeIds = new LongArrayList();
    private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap(1024, 0.5f);
    private long steps;
    private long relationshipCount;
    private long skippedCount;

    /** Takes the relationships whose lower end lies in the window. */
    CatalogCollector(Job job, Selection selection, Window window, IntConsumer nodesSeen) {
        this.window = window;
        this.job = job;
        this.selection = selection;
        this.nodesSeen = nodesSeen;
        GraphConfig config = selection.config();
        Double defaultWeight = config.selection().defaultWeight();
        whenMissing =
                config.selection().weightProperty() == null ? 1 : defaultWeight == null ? Double.NaN : defaultWeight;
        admitted = selection.admitsNode();
        edges = new EdgeList(job.arena());
        numbers.defaultReturnValue(UNSEEN);
        types = selection.types().stream().map(TypeReader::new).toList();
    }

    void collect(long fromNode, long toNode) {
        for (long node = fromNode; node < toNode; node++) {
            job.tick(steps++);
            if (admitted.test(node)) {
                for (TypeReader type : types) {
                    type.read(node);
                }
            }
        }
    }

    EdgeShare finish() {
        edges.trim();
        return new EdgeShare(edges, nodeIds, relationshipCount, skippedCount);
    }

    private int number(long node) {
        int number = numbers.get(node);
        if (number == UNSEEN) {
            number = nodeIds.size();
            numbers.put(node, number);
            nodeIds.add(selection.graph().idOf(node));
            if (nodeIds.size() % NODES_PER_NOTICE == 0) {
                nodesSeen.accept(nodeIds.size());
            }
        }
        return number;
    }

    private final class TypeReader {
        private final String type;
        private final double typeWeight;
        private final boolean undirected;
        private final CatalogGraph.Adjacency adjacency;
        private long loopEnds;
        private int sourceNumber;

        TypeReader(String type) {
            this.type = type;
            typeWeight = selection.config().selection().typeWeights().of(type);
            CatalogGraph graph = selection.graph();
            String property = selection.config().selection().weightProperty();
            boolean weighted =
                    property != null && graph.relationshipProperties(type).contains(property);
            undirected = graph.isUndirected(type);
            adjacency = graph.adjacency(type, weighted ? property : null, this::add);
        }

        void read(long node) {
            loopEnds = 0;
            sourceNumber = UNSEEN;
            adjacency.visit(node);
            long loops = undirected ? (loopEnds + 1) / 2 : loopEnds;
            relationshipCount += loops;
            skippedCount += loops;
        }

        private void add(long source, long target, double value) {
            job.tick(steps++);
            if (!window.contains(Math.min(source, target))) {
                return;
            }
            if (selection.config().isLoop(source, target)) {
                // An undirected loop is held twice, in a row, or once if GDS has aggregated it.
                double loop = selection.config().weight(Double.isNaN(value) ? whenMissing : value, typeWeight);
                if ((loopEnds++ % 2 == 0 || !undirected)
                        && selection.config().needs().readsLoops()
                        && loop > 0
                        && Double.isFinite(loop)) {
                    edges.add(number(source), number(source), loop);
                }
                return;
            }
            if ((undirected && target < source) || !admitted.test(target)) {
                return;
            }
            double given = Double.isNaN(value) ? whenMissing : value;
            double weight = selection.config().weight(given, typeWeight);
            if (Double.isNaN(weight)) {
                throw badWeight(source, target, given);
            }
            relationshipCount++;
            if (weight == 0) {
                skippedCount++;
            } else {
                sourceNumber = sourceNumber == UNSEEN ? number(source) : sourceNumber;
                edges.add(sourceNumber, number(target), weight);
            }
        }

        private InputException badWeight(long source, long target, double weight) {
            String subject = "The `" + type + "` relationship between nodes "
                    + selection.graph().idOf(source) + " and "
                    + selection.graph().idOf(target) + " of " + selection.origin();
            String property = "`" + selection.config().selection().weightProperty() + "`";
            if (Double.isNaN(weight)) {
                return new InputException(subject + " has no " + property + ": the weight is missing, which GDS holds"
                        + " as NaN. Set it and project the graph again, or give `defaultWeight`.");
            }
            if (Double.isFinite(weight) && (weight > 0 || selection.config().signed())) {
                return new InputException(subject + " has the weight " + weight + TypeWeights.beyondRange());
            }
            String found = subject + " has " + property + " = " + weight + ", but a weight ";
            return new InputException(found
                    + (weight < 0 && !selection.config().signed()
                            ? selection
                                    .config()
                                    .cureForNegativeWeight(
                                            "may not be negative. Project its abs(), or 0 to leave the relationship out")
                            : "must be finite. Project a finite number, or 0 to leave the relationship out."));
        }
    }
}
