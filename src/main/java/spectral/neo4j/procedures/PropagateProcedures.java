package spectral.neo4j.procedures;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.Value;
import spectral.graph.InputException;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.NodeAnalysis;
import spectral.neo4j.call.NodeMutation;
import spectral.neo4j.call.SummaryFigures;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.store.ProjectedNodes;
import spectral.ranking.Propagation;

/** {@code spectral.propagate.*}. */
public final class PropagateProcedures extends ProcedureContext {

    private static final String CONFIDENCE = "confidenceProperty";
    private static final NodeAnalysis<Labelled> PROPAGATE = new NodeAnalysis<>(
            "spectral.propagate",
            GraphNeeds.of(GraphNeeds.Ability.POSITIVE_WEIGHTS).preferring(GraphNeeds.Maintained.FULL),
            List.of("seedProperty", "dampingFactor", "balanced"),
            List.of(AnalysisConfig.WRITE_PROPERTY, CONFIDENCE),
            Task::read);

    /**
     * A node's label, and its share of all labels' scores. Both are null in a component with no known node, and the
     * second also far from any.
     */
    public record LabelRow(
            @Nullable Node node,
            long nodeId,
            @Nullable Object label,
            @Nullable Double confidence) {}

    /** How many labels there are, and how many nodes had one, got one and got none. */
    public static class Stats extends Summary {
        public final long labelCount;
        public final long nodesKnown;
        public final long nodesLabelled;
        public final long nodesLeftOut;

        Stats(SummaryFigures figures, Labelled found) {
            super(figures);
            labelCount = found.known.values().size();
            nodesKnown = Arrays.stream(found.known.numbers())
                    .filter(label -> label != Propagation.NONE)
                    .count();
            nodesLeftOut = Arrays.stream(found.spread.labels())
                    .filter(label -> label == Propagation.NONE)
                    .count();
            nodesLabelled = found.spread.labels().length - nodesKnown - nodesLeftOut;
        }
    }

    /** The same, after writing. */
    public static final class Written extends Stats {
        public final long writeMillis;
        public final long propertiesWritten;

        Written(SummaryFigures figures, Labelled found, CallOutput.Written written) {
            super(figures, found);
            writeMillis = written.millis();
            propertiesWritten = written.count();
        }
    }

    /** The same, after adding to a GDS graph. */
    public static final class Mutated extends Stats {
        public final long mutateMillis;
        public final long nodePropertiesWritten;

        Mutated(SummaryFigures figures, Labelled found, CallOutput.Written added) {
            super(figures, found);
            mutateMillis = added.millis();
            nodePropertiesWritten = added.count();
        }
    }

    private record Labelled(String seedProperty, KnownLabels known, Propagation spread) {
        LabelRow row(int number, @Nullable Node node, long nodeId) {
            Value label = label(number);
            return new LabelRow(node, nodeId, label == null ? null : label.asObject(), confidence(number));
        }

        CallOutput.Written addTo(NodeMutation property, Call call) {
            long[] labels = IntStream.range(0, call.nodeCount())
                    .mapToLong(node ->
                            label(node) instanceof IntegralValue label ? label.longValue() : ProjectedNodes.NO_INTEGER)
                    .toArray();
            return property.addLabels(call, seedProperty, labels);
        }

        @Nullable
        Value label(int node) {
            return spread.labels()[node] == Propagation.NONE
                    ? null
                    : known.values().get(spread.labels()[node]);
        }

        @Nullable
        Double confidence(int node) {
            return Double.isNaN(spread.confidences()[node]) ? null : spread.confidences()[node];
        }
    }

    private record Task(String seedProperty, double damping, boolean balanced) implements NodeAnalysis.Task<Labelled> {
        static Task read(AnalysisConfig config) {
            return new Task(
                    config.requiredName("seedProperty", "the node property that holds the known labels"),
                    config.dampingFactor(0.95),
                    config.reader().flag("balanced", true));
        }

        @Override
        public NodeAnalysis.Output<Labelled> storedOutput(AnalysisConfig config) {
            String property = config.writeProperty(seedProperty);
            String confidence = config.reader().name(CONFIDENCE);
            if (property.equals(confidence) || seedProperty.equals(confidence)) {
                throw new InputException(
                        "`confidenceProperty` is '" + confidence + "', which holds labels. Choose another property.");
            }
            return (call, found) -> {
                CallOutput.Written labels = call.output().writeToNodes(property, found::label);
                return confidence == null
                        ? labels
                        : labels.plus(call.output()
                                .writeToNodes(confidence, node -> CallOutput.storable(found.confidence(node))));
            };
        }

        @Override
        public Labelled run(Call call) {
            KnownLabels known = KnownLabels.read(call.properties(), seedProperty);
            call.claimHeapPerNode(0, Propagation.HEAP_BYTES_PER_NODE_AND_THREAD);
            return new Labelled(
                    seedProperty,
                    known,
                    call.compute(job -> Propagation.of(job, call.operator(), known.numbers(), damping, balanced)));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.propagate.stream", mode = Mode.READ)
    @Description("Spreads the labels that some nodes have to all others, and returns each node's with a confidence.")
    public Stream<LabelRow> stream(@Name("config") Map<String, Object> map) {
        return PROPAGATE.stream(context(), map, Labelled::row);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.propagate.stats", mode = Mode.READ)
    @Description("Spreads the labels that some nodes have, and returns how many nodes get one.")
    public Stream<Stats> stats(@Name("config") Map<String, Object> map) {
        return PROPAGATE.stats(context(), map, Stats::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.propagate.write", mode = Mode.WRITE)
    @Description("Spreads the labels that some nodes have to all others, and writes each node's as a property.")
    public Stream<Written> write(@Name("config") Map<String, Object> map) {
        return PROPAGATE.write(context(), map, Written::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.propagate.mutate", mode = Mode.READ)
    @Description(
            "Spreads the integer labels that some nodes of a GDS graph have, and adds each node's to it as a property.")
    public Stream<Mutated> mutate(@Name("config") Map<String, Object> map) {
        return PROPAGATE.mutate(context(), map, (property, call, found) -> found.addTo(property, call), Mutated::new);
    }
}
