package spectral.neo4j.gds.adapter;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.neo4j.gds.NodeLabel;
import org.neo4j.gds.Orientation;
import org.neo4j.gds.RelationshipType;
import org.neo4j.gds.api.CompositeRelationshipIterator;
import org.neo4j.gds.api.DatabaseId;
import org.neo4j.gds.api.GraphStore;
import org.neo4j.gds.api.nodeproperties.ValueType;
import org.neo4j.gds.api.properties.nodes.NodePropertyValues;
import org.neo4j.gds.core.loading.GraphStoreCatalog;
import org.neo4j.gds.core.loading.SingleTypeRelationships;
import org.neo4j.gds.core.loading.construction.GraphFactory;
import org.neo4j.gds.core.loading.construction.RelationshipsBuilder;
import org.neo4j.gds.core.loading.construction.RelationshipsBuilderBuilder;
import spectral.graph.InputException;
import spectral.neo4j.gds.CatalogGraph;
import spectral.neo4j.store.ProjectedNodes;

/** A GDS graph store. GDS changes one under its monitor, so checks that a name is free hold that too. */
record GdsGraph(String user, DatabaseId database, GraphStore store, GdsNodes nodes, GdsLineage lineage)
        implements CatalogGraph {
    @Override
    public long createdAtMillis() {
        return lineage.projectedAtMillis;
    }

    @Override
    public boolean wasAdded(String type) {
        String property = lineage.addedTypes.get(type);
        return property != null && relationshipProperties(type).equals(Set.of(property));
    }

    @Override
    public boolean isInCatalog() {
        return GraphStoreCatalog.getGraphStores(user, database).stream()
                .anyMatch(entry -> store.equals(entry.graphStore()));
    }

    @Override
    public boolean hasStoreIds() {
        return store.capabilities().canWriteToLocalDatabase();
    }

    @Override
    public long nodeCount() {
        return store.nodeCount();
    }

    @Override
    public long nodeCount(String label) {
        return nodes.count(NodeLabel.of(label));
    }

    @Override
    public long idOf(long node) {
        return nodes.idOf(node);
    }

    @Override
    public long nodeOf(long id) {
        return nodes.nodeOf(id);
    }

    @Override
    public Set<String> labels() {
        return store.nodeLabels().stream().map(label -> label.name()).collect(Collectors.toSet());
    }

    @Override
    public LongPredicate hasAnyLabel(Collection<String> labels) {

        NodeLabel[] wanted = labels.stream().map(NodeLabel::of).toArray(NodeLabel[]::new);
        return node -> {
            for (NodeLabel label : wanted) {
                if (nodes.hasLabel(node, label)) {
                    return true;
                }
            }
            return false;
        };
    }

    @Override
    public Set<String> nodeProperties() {
        return Set.copyOf(store.nodePropertyKeys());
    }

    @Override
    public @Nullable LongToDoubleFunction numbers(String nodeProperty) {
        NodePropertyValues values = store.nodeProperty(nodeProperty).values();
        if (values.valueType() == ValueType.LONG) {
            return node ->
                    values.longValue(node) == ProjectedNodes.NO_INTEGER ? Double.NaN : (double) values.longValue(node);
        }
        return values.valueType() == ValueType.DOUBLE ? values::doubleValue : null;
    }

    @Override
    public @Nullable LongUnaryOperator integers(String nodeProperty) {
        NodePropertyValues values = store.nodeProperty(nodeProperty).values();
        return values.valueType() == ValueType.LONG ? values::longValue : null;
    }

    @Override
    public @Nullable LongFunction<long[]> integerLists(String nodeProperty) {
        NodePropertyValues values = store.nodeProperty(nodeProperty).values();
        return values.valueType() == ValueType.LONG_ARRAY
                ? node -> Objects.requireNonNullElse(values.longArrayValue(node), new long[0])
                : null;
    }

    @Override
    public Set<String> types() {
        synchronized (store) {
            return store.relationshipTypes().stream().map(type -> type.name()).collect(Collectors.toSet());
        }
    }

    @Override
    public boolean isUndirected(String type) {
        return store.schema().relationshipSchema().isUndirected(RelationshipType.of(type));
    }

    @Override
    public long relationshipCount(String type) {
        synchronized (store) {
            return store.relationshipCount(present(type));
        }
    }

    @Override
    public Set<String> relationshipProperties(String type) {
        synchronized (store) {
            return Set.copyOf(store.relationshipPropertyKeys(present(type)));
        }
    }

    @Override
    public Adjacency adjacency(String type, @Nullable String property, Relationships visitor) {
        CompositeRelationshipIterator iterator;
        synchronized (store) {
            iterator = store.getCompositeRelationshipIterator(
                    present(type), property == null ? List.of() : List.of(property));
        }
        CompositeRelationshipIterator.RelationshipConsumer consumer = (source, target, values) -> {
            visitor.accept(source, target, values.length == 0 ? Double.NaN : values[0]);
            return true;
        };
        return source -> iterator.forEachRelationship(source, consumer);
    }

    @Override
    public boolean addType(String type, String property, boolean directed, Consumer<Relationships> content) {
        RelationshipsBuilderBuilder settings = GraphFactory.initRelationshipsBuilder();
        nodes.giveTo(settings);
        RelationshipsBuilder builder = settings.relationshipType(RelationshipType.of(type))
                .orientation(directed ? Orientation.NATURAL : Orientation.UNDIRECTED)
                .addPropertyConfig(GraphFactory.PropertyConfig.of(property))
                .build();
        content.accept(builder::addFromInternal);
        SingleTypeRelationships relationships = builder.build();
        synchronized (store) {
            if (store.hasRelationshipType(RelationshipType.of(type))) {
                return false;
            }
            store.addRelationshipType(relationships);
            lineage.addedTypes.put(type, property);
            return true;
        }
    }

    @Override
    public boolean addNodeProperty(Collection<String> labels, String property, double[][] vectors) {
        return add(labels, property, new GdsVectors(vectors));
    }

    @Override
    public boolean addIntegers(Collection<String> labels, String property, long[] values) {
        return add(labels, property, new GdsIntegers(values));
    }

    @Override
    public boolean addFloats(Collection<String> labels, String property, double[] values) {
        return add(labels, property, new GdsFloats(values));
    }

    @Override
    public boolean addIntegerLists(Collection<String> labels, String property, long[][] lists) {
        return add(labels, property, new GdsIntegerLists(lists));
    }

    private boolean add(Collection<String> labels, String property, NodePropertyValues values) {
        synchronized (store) {
            if (store.hasNodeProperty(property)) {
                return false;
            }
            store.addNodeProperty(labels.stream().map(NodeLabel::of).collect(Collectors.toSet()), property, values);
            return true;
        }
    }

    private RelationshipType present(String type) {
        if (!store.hasRelationshipType(RelationshipType.of(type))) {
            throw new InputException(
                    "The type `" + type + "` was dropped from the GDS graph during the call. Project it again.");
        }
        return RelationshipType.of(type);
    }
}
