package spectral.neo4j.procedures;

import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.neo4j.call.StoredNodes;
import spectral.neo4j.config.EachSource;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.QuestionConfig;
import spectral.neo4j.config.Sources;
import spectral.neo4j.store.CallersInput;
import spectral.neo4j.store.GraphSource;
import spectral.operator.MembershipMatrix;
import spectral.ranking.SourceWeights;

/**
 * What a call asks of its graph: one question from {@code sourceNodes}, or one for each of many sources. A group is read through the
 * caller's transaction, so only the call's own thread may use this.
 */
final class Questions {
    private final AskedGraph graph;
    private final QuestionConfig config;
    private final StoredNodes nodes;
    // Null for a GDS graph.
    private final @Nullable CallersInput stored;
    private final LongFunction<LongStream> weightless;
    private final boolean inMemory;
    private final boolean hasGroups;
    private final @Nullable SourceWeights single;
    // A node's id, or the complement of a group's.
    private final long[] sources;

    Questions(AskedGraph graph, GraphSource source, GraphConfig keys, QuestionConfig config) {
        this.graph = graph;
        this.config = config;
        nodes = graph.call().nodes();
        stored = graph.call().context().callersInput(source, keys);
        weightless = source.weightlessMembers(graph.call().job());
        inMemory = keys.maintained() != null;
        hasGroups = (stored == null ? keys : stored.graph().config()).cooccurrence() != null;
        if (config.role() != null && !hasGroups) {
            throw new InputException(
                    "`sourceRole` chooses between a member and a group, but only a co-occurrence graph has groups. Give `cooccurrence`, or remove it.");
        }
        EachSource each = config.each();
        sources = each == null ? new long[0] : sourcesOf(each).toArray();
        single = each == null
                ? weightsOf(Objects.requireNonNull(config.sources()).list())
                : null;
    }

    int count() {
        return single == null ? sources.length : 1;
    }

    /** The node that a question is for, or null for {@code sourceNodes}. */
    @Nullable
    Long sourceId(int question) {
        return single != null ? null : Math.max(sources[question], ~sources[question]);
    }

    SourceWeights weights(int question) {
        if (single != null) {
            return single;
        }
        SourceWeights.Builder weights = new SourceWeights.Builder();
        add(sources[question], 1, weights);
        return weights.build(config.includesSources());
    }

    private SourceWeights weightsOf(List<Sources.Source> given) {
        // All factors are then below 1, so that no product overflows.
        int unit = 1
                + given.stream()
                        .mapToInt(source -> Math.getExponent(source.weight()))
                        .max()
                        .orElse(0);
        SourceWeights.Builder weights = new SourceWeights.Builder();
        for (Sources.Source source : given) {
            add(inItsRole(nodes.requireIn(source.node())), Math.scalb(source.weight(), -unit), weights);
        }
        return weights.build(config.includesSources()).inUnit(unit);
    }

    private LongStream sourcesOf(EachSource each) {
        return switch (each.kind()) {
            case LISTED ->
                each.listed().stream()
                        .mapToLong(nodes::requireIn)
                        .distinct()
                        .map(this::inItsRole)
                        .filter(source -> source < 0 ? isGroup(~source) : numberOf(source) != AskedGraph.OUTSIDE);
            case NODE -> {
                if (inMemory) {
                    Objects.requireNonNull(stored).changedEnds(false).forEach(stored::requireCommitted);
                }
                yield IntStream.range(0, graph.operator().nodeCount())
                        .mapToLong(graph::idOf)
                        .filter(id -> graph.numberOf(id) != AskedGraph.OUTSIDE && isThere(id))
                        .map(this::inItsRole);
            }
            case GROUP -> {
                MembershipMatrix memberships = graph.memberships();
                if (memberships == null) {
                    throw new InputException(
                            "`each` is 'GROUP', but only a co-occurrence graph has groups. Give `cooccurrence`, or use 'NODE'.");
                }
                LongStream held = IntStream.range(0, memberships.groups().rowCount())
                        .filter(group -> memberships.groups().size(group) > 0)
                        .mapToLong(graph::idOf);
                LongStream fresh = inMemory
                        ? Objects.requireNonNull(stored)
                                .changedEnds(true)
                                .distinct()
                                .filter(id -> !hasMembersInGraph(id))
                        : LongStream.empty();
                yield LongStream.concat(held, fresh).filter(this::isThere).map(id -> ~id);
            }
        };
    }

    /** As in {@link #sources}. */
    private long inItsRole(long id) {
        boolean isMember = numberOf(id) != AskedGraph.OUTSIDE;
        if (hasGroups && (!isMember || config.role() == QuestionConfig.Role.GROUP) && isGroup(id)) {
            return ~id;
        }
        if (isMember && config.role() == null && config.needsRole() && hasMembersInGraph(id)) {
            throw new InputException(
                    "Node " + id
                            + " is both a member and a group. Give `sourceRole`: 'GROUP' to start from its members, as from the people whom it follows, or 'MEMBER' to start from the node itself.");
        }
        if (inMemory) {
            Objects.requireNonNull(stored).requireCommitted(id);
        }
        return id;
    }

    private boolean isGroup(long id) {
        return hasMembersInGraph(id) || (stored != null && !stored.membersOf(id).isEmpty());
    }

    private boolean hasMembersInGraph(long id) {
        int group = graph.groupOf(id);
        MembershipMatrix memberships = group == AskedGraph.OUTSIDE ? null : graph.memberships();
        return memberships != null && memberships.groups().size(group) > 0;
    }

    /** A group stands for its members, with their weights. */
    private void add(long source, double factor, SourceWeights.Builder weights) {
        if (source >= 0) {
            weights.add(numberOf(source), factor);
            return;
        }
        if (!config.includesSources()) {
            weights.leaveOut(numberOf(~source));
        }
        if (stored != null) {
            stored.membersOf(~source).forEach((member, weight) -> {
                weights.add(numberOf(member), factor * weight);
                weights.leaveOut(weight == 0 ? numberOf(member) : AskedGraph.OUTSIDE);
            });
            return;
        }
        MembershipMatrix memberships = Objects.requireNonNull(graph.memberships());
        memberships
                .groups()
                .forEachIn(
                        graph.groupOf(~source),
                        (member, weight) ->
                                weights.add(member, factor * Math.scalb(weight, memberships.unitExponent())));
        weightless.apply(~source).forEach(member -> weights.leaveOut(numberOf(member)));
    }

    private int numberOf(long id) {
        return nodes.wasDeleted(id) ? AskedGraph.OUTSIDE : graph.numberOf(id);
    }

    private boolean isThere(long id) {
        graph.call().job().tick(id);
        return !nodes.isGone(id);
    }
}
