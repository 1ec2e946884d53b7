package spectral.neo4j.store;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.internal.kernel.api.Read;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.token.TokenHolders;
import org.neo4j.token.api.NamedToken;
import org.neo4j.token.api.TokenConstants;
import spectral.graph.InputException;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.Literals;
import spectral.neo4j.config.Spelling;

/** A graph's types, labels and weight property as the store's ids, and what the store's counts say about it.
 *
 * @param typeWeights for each of the types, by its id
 */
public record GraphTokens(
        GraphConfig config,
        int[] types,
        int[] labels,
        int weightKey,
        boolean skipsBadWeights,
        int[] filterKeys,
        Int2DoubleMap typeWeights)
        implements GraphSource {
    public static final int NONE = TokenConstants.NO_TOKEN;

    /** A name that the database has never had is an error. */
    public static GraphTokens resolve(TokenRead tokens, GraphConfig config) {
        String property = config.selection().weightProperty();
        config.selection().typeWeights().requireAmong(config.selection().types());
        return new GraphTokens(
                config,
                config.selection().types().stream()
                        .mapToInt(name -> id(
                                "relationship type",
                                name,
                                tokens::relationshipType,
                                tokens::relationshipTypesGetAllTokens))
                        .toArray(),
                config.selection().labels().stream()
                        .mapToInt(name -> label(tokens, name))
                        .toArray(),
                property == null ? NONE : propertyKey(tokens, property),
                false,
                config.selection().filter().properties().stream()
                        .mapToInt(name -> propertyKey(tokens, name))
                        .toArray(),
                weightsOf(config, config.selection().types(), tokens::relationshipType));
    }

    /** Whether the node's labels let it into the graph. */
    public boolean admits(Cursors cursors, long node) {
        return config.selection().takesAnyNode() || cursors.hasAnyLabel(node, labels);
    }

    /** A label that the database has never had is an error. */
    public static int label(TokenRead tokens, String name) {
        return id("label", name, tokens::nodeLabel, tokens::labelsGetAllTokens);
    }

    public static int propertyKey(TokenRead tokens, String property) {
        return id("property", property, tokens::propertyKey, tokens::propertyKeyGetAllTokens);
    }

    /** Unlike a transaction's own lookups, these can still be used once it has committed. */
    public static TokenHolders namesOf(GraphDatabaseService database) {
        return ((GraphDatabaseAPI) database).getDependencyResolver().resolveDependency(TokenHolders.class);
    }

    /** For a graph that is followed as it changes: a name may not be in use yet, and a bad weight is skipped. */
    public static GraphTokens ofMaintained(TokenHolders tokens, GraphConfig config) {
        int[] types = new int[config.selection().types().size()];
        List<String> known = new ArrayList<>();
        for (String name : config.selection().types()) {
            types[known.size()] = tokens.relationshipTypeTokens().getIdByName(name);
            if (types[known.size()] != NONE) {
                known.add(name);
            }
        }
        int[] labels = new int[config.selection().labels().size()];
        Arrays.setAll(
                labels,
                index -> tokens.labelTokens()
                        .getIdByName(config.selection().labels().get(index)));
        String property = config.selection().weightProperty();
        int weightKey = property == null ? NONE : tokens.propertyKeyTokens().getIdByName(property);
        return new GraphTokens(
                config,
                Arrays.copyOf(types, known.size()),
                labels,
                weightKey,
                true,
                config.selection().filter().isEmpty()
                        ? new int[0]
                        : config.selection().filter().properties().stream()
                                .mapToInt(tokens.propertyKeyTokens()::getIdByName)
                                .toArray(),
                weightsOf(config, known, tokens.relationshipTypeTokens()::getIdByName));
    }

    private static Int2DoubleMap weightsOf(GraphConfig config, List<String> types, ToIntFunction<String> ids) {
        Int2DoubleMap weights = new Int2DoubleOpenHashMap();
        weights.defaultReturnValue(1);
        types.forEach(type -> weights.put(
                ids.applyAsInt(type), config.selection().typeWeights().of(type)));
        return weights;
    }

    /** Spells out {@code '*'} with the types that the database has now, but for those left out. */
    public static GraphConfig spellOut(TokenHolders tokens, GraphConfig config, Predicate<String> leftOut) {
        return config.withSelection(config.selection()
                .spelledOut(() -> StreamSupport.stream(
                                tokens.relationshipTypeTokens().getAllTokens().spliterator(), false)
                        .map(NamedToken::name)
                        .filter(leftOut.negate())
                        .sorted()));
    }

    public boolean hasType(int type) {
        return typeWeights.containsKey(type);
    }

    public GraphTokens asLengths() {
        return new GraphTokens(config.asLengths(), types, labels, weightKey, skipsBadWeights, filterKeys, typeWeights);
    }

    @Override
    public Size size(StoreReader reader) {
        KernelTransaction transaction = reader.transaction().kernelTransaction();
        Read counts = transaction.dataRead();
        int[] seen = Arrays.stream(types)
                .filter(type -> Rights.seesType(transaction, type))
                .toArray();
        return Rights.unrestricted(transaction, () -> {
            long relationships = relationshipCount(counts, seen);
            return new Size(nodeCount(counts, relationships), relationships);
        });
    }

    @Override
    public List<EdgeShare> read(StoreReader reader) {
        requireComparableFilter(reader);
        return reader.scan(this);
    }

    @Override
    public void readInParts(StoreReader reader, Parts parts) {
        requireComparableFilter(reader);
        reader.scanInParts(this, parts);
    }

    @Override
    public void requireLabelsToAdmitAny(StoreReader reader) {
        FilterReader filter = new FilterReader(this);
        RelationshipScan.Visitor complain = (cursors, relationship) -> {
            if (!filter.passes(cursors, relationship)) {
                return;
            }
            throw labelsAdmitNone(
                    config,
                    Stream.of(relationship.sourceNodeReference(), relationship.targetNodeReference())
                            .map(id -> StreamSupport.stream(
                                            reader.transaction()
                                                    .newNodeEntity(id)
                                                    .getLabels()
                                                    .spliterator(),
                                            false)
                                    .map(Label::name)
                                    .toList())
                            .toList());
        };
        if (labels.length > 0) {
            new RelationshipScan(reader.job(), reader.transaction().kernelTransaction(), types).run(List.of(complain));
        }
    }

    /** {@code ends} are the labels at the two ends of one of the relationships. */
    public static InputException labelsAdmitNone(GraphConfig config, List<List<String>> ends) {
        return new InputException("`nodeLabels` is "
                + Literals.show(config.selection().labels())
                + ", which leaves out every relationship, so nothing was done. Both ends need one of the labels"
                + (config.cooccurrence() == null ? "" : ", the groups too")
                + ", and one relationship runs from a node with the labels " + Literals.show(ends.get(0))
                + " to one with " + Literals.show(ends.get(1)) + ". Name a label of each end, or remove the key.");
    }

    private void requireComparableFilter(StoreReader reader) {
        if (!skipsBadWeights) {
            new FilterReader(this)
                    .requireComparable(reader.job(), reader.transaction().kernelTransaction());
        }
    }

    /** An upper bound: the store counts relationships by the label of one end at a time. */
    private long relationshipCount(Read read, int[] counted) {
        long count = 0;
        for (int type : counted) {
            long all = read.countsForRelationship(NONE, type, NONE);
            long fromLabelled = Arrays.stream(labels)
                    .mapToLong(label -> read.countsForRelationship(label, type, NONE))
                    .sum();
            long toLabelled = Arrays.stream(labels)
                    .mapToLong(label -> read.countsForRelationship(NONE, type, label))
                    .sum();
            count += labels.length == 0 ? all : Math.min(all, Math.min(fromLabelled, toLabelled));
        }
        return count;
    }

    /** An upper bound. */
    private long nodeCount(Read read, long relationships) {
        long all = Math.min(read.countsForNode(NONE), 2 * relationships);
        return labels.length == 0
                ? all
                : Math.min(
                        all,
                        Arrays.stream(labels).mapToLong(read::countsForNode).sum());
    }

    private static int id(String kind, String name, ToIntFunction<String> lookup, Supplier<Iterator<NamedToken>> all) {
        int id = lookup.applyAsInt(name);
        if (id == NONE) {
            List<String> known = new ArrayList<>();
            all.get().forEachRemaining(token -> known.add(token.name()));
            throw new InputException(
                    "The database has no " + kind + " `" + name + "`. " + Spelling.suggest(name, known));
        }
        return id;
    }
}
