package spectral.neo4j.procedures;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.neo4j.config.EachSource;
import spectral.neo4j.config.NodeReference;
import spectral.neo4j.config.QuestionConfig;
import spectral.neo4j.config.Sources;
import spectral.operator.MembershipMatrix;
import spectral.ranking.SourceWeights;

/** What a call asks of its graph: one question from {@code sourceNodes}, or one for each of many sources. */
final class Questions {
    private final AskedGraph graph;
    private final @Nullable SourceWeights single;
    // A node's number, or for a group the complement of its row.
    private final int[] sources;
    private final @Nullable MembershipMatrix groups;

    Questions(AskedGraph graph, QuestionConfig config) {
        this.graph = graph;
        EachSource each = config.each();
        if (each == null) {
            List<Sources.Source> given =
                    Objects.requireNonNull(config.sources()).list();
            IntArrayList found = new IntArrayList();
            DoubleArrayList weights = new DoubleArrayList();
            for (Sources.Source source : given) {
                locate(source.node()).forEach(place -> {
                    found.add(place);
                    weights.add(source.weight());
                });
            }
            sources = found.toIntArray();
            groups = groupsIfAsked();
            single = weightsOf(sources, weights.toDoubleArray());
        } else {
            sources = sourcesOf(each).toArray();
            groups = groupsIfAsked();
            single = null;
        }
    }

    int count() {
        return single == null ? sources.length : 1;
    }

    /** The number of the node or the group that a question is for, or {@link AskedGraph#OUTSIDE} for {@code sourceNodes}. */
    int source(int question) {
        return single != null ? AskedGraph.OUTSIDE : Math.max(sources[question], ~sources[question]);
    }

    /** Any thread may ask. */
    SourceWeights weights(int question) {
        if (single != null) {
            return single;
        }
        SourceWeights weights = weightsOf(new int[] {sources[question]}, new double[] {1});
        // A group that is also a member is not offered to itself.
        int itself = graph.numberOf(graph.idOf(source(question)));
        if (itself != AskedGraph.OUTSIDE) {
            weights.leaveOut(itself);
        }
        return weights;
    }

    private IntStream sourcesOf(EachSource each) {
        return switch (each.kind()) {
            case LISTED -> each.listed().stream().flatMapToInt(this::locate).distinct();
            case NODE ->
                IntStream.range(0, graph.operator().nodeCount())
                        .filter(node -> graph.numberOf(graph.idOf(node)) == node && isThere(node));
            case GROUP -> {
                MembershipMatrix memberships = graph.memberships();
                if (memberships == null) {
                    throw new InputException(
                            "`each` is 'GROUP', but only a co-occurrence graph has groups. Give `cooccurrence`, or use 'NODE'.");
                }
                yield IntStream.range(0, memberships.groups().rowCount())
                        .filter(group -> memberships.groups().size(group) > 0 && isThere(group))
                        .map(group -> ~group);
            }
        };
    }

    private boolean isThere(int number) {
        graph.call().job().tick(number);
        return !graph.call().nodes().isGone(graph.idOf(number));
    }

    /** Nothing for a node that is neither in the graph nor a group. It throws if there is no such node. */
    private IntStream locate(NodeReference node) {
        long id = graph.call().nodes().requireIn(node);
        if (graph.call().nodes().isGone(id)) {
            return IntStream.empty();
        }
        if (graph.numberOf(id) != AskedGraph.OUTSIDE) {
            return IntStream.of(graph.numberOf(id));
        }
        int group = graph.groupOf(id);
        return group == AskedGraph.OUTSIDE || graph.memberships() == null ? IntStream.empty() : IntStream.of(~group);
    }

    private @Nullable MembershipMatrix groupsIfAsked() {
        return Arrays.stream(sources).anyMatch(source -> source < 0) ? graph.memberships() : null;
    }

    /** A group stands for its members, with their weights. */
    private SourceWeights weightsOf(int[] places, double[] weights) {
        // All factors are then below 1, so that no product overflows.
        int unit = 1 + Arrays.stream(weights).mapToInt(Math::getExponent).max().orElse(0);
        IntArrayList nodes = new IntArrayList();
        DoubleArrayList shares = new DoubleArrayList();
        for (int i = 0; i < places.length; i++) {
            double factor = Math.scalb(weights[i], -unit);
            if (places[i] >= 0) {
                nodes.add(places[i]);
                shares.add(factor);
            } else {
                MembershipMatrix memberships = Objects.requireNonNull(groups);
                memberships.groups().forEachIn(~places[i], (member, weight) -> {
                    nodes.add(member);
                    shares.add(factor * Math.scalb(weight, memberships.unitExponent()));
                });
            }
        }
        return SourceWeights.of(nodes.toIntArray(), shares.toDoubleArray()).inUnit(unit);
    }
}
