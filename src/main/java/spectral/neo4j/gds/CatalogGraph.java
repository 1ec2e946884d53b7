package spectral.neo4j.gds;

import java.util.Collection;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;
import spectral.neo4j.store.ProjectedNodes;

/**
 * One graph of the GDS catalog, in plain types. A node is an index from 0 up to {@link #nodeCount}, unless it is called
 * an id. Names must be ones that the graph has.
 */
public interface CatalogGraph {
    long NO_NODE = -1;

    /** Takes one relationship. */
    interface Relationships {
        void accept(long source, long target, double weight);
    }

    /** One thread's way through one type. An undirected relationship is met from both ends. */
    interface Adjacency {
        void visit(long source);
    }

    /** False once the graph has been dropped, even if another has its name. */
    boolean isInCatalog();

    /** False for a generated graph, and for one projected from arbitrary numbers or from another database. */
    boolean hasStoreIds();

    /** When the projection that it comes from ended, in milliseconds since 1970, or 0 if that is not known. */
    long createdAtMillis();

    /** Whether Spectral has added the type, to this graph or to one that it comes from. */
    boolean wasAdded(String type);

    long nodeCount();

    long nodeCount(String label);

    long idOf(long node);

    /** Or {@link #NO_NODE}. */
    long nodeOf(long id);

    Set<String> labels();

    LongPredicate hasAnyLabel(Collection<String> labels);

    Set<String> nodeProperties();

    /** Gives NaN for a node that lacks the property. Null if the property holds lists. */
    @Nullable
    LongToDoubleFunction numbers(String nodeProperty);

    /** Exact, with {@link ProjectedNodes#NO_INTEGER} for a node that lacks the property. Null unless it holds integers. */
    @Nullable
    LongUnaryOperator integers(String nodeProperty);

    /** Empty for a node that lacks the property. Null unless it holds lists of integers. */
    @Nullable
    LongFunction<long[]> integerLists(String nodeProperty);

    Set<String> types();

    boolean isUndirected(String type);

    /** Counts an undirected relationship twice. */
    long relationshipCount(String type);

    Set<String> relationshipProperties(String type);

    /** The weight is NaN where the property is missing, and everywhere if none is named. */
    Adjacency adjacency(String type, @Nullable String property, Relationships visitor);

    /** Adds the relationships that {@code content} gives, each once. Returns false, and adds none, if the type exists. */
    boolean addType(String type, String property, boolean directed, Consumer<Relationships> content);

    /** Keeps {@code vectors}, which has one for each node. Returns false, and adds nothing, if the property exists. */
    boolean addNodeProperty(Collection<String> labels, String property, double[][] vectors);

    /** Keeps {@code values}, which has one for each node. Returns false, and adds nothing, if the property exists. */
    boolean addIntegers(Collection<String> labels, String property, long[] values);

    /** The same for floats. */
    boolean addFloats(Collection<String> labels, String property, double[] values);

    /** The same for lists of integers. */
    boolean addIntegerLists(Collection<String> labels, String property, long[][] lists);
}
