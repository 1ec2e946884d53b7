package spectral.neo4j.maintain;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.ResourceIterator;
import org.neo4j.graphdb.Transaction;

/**
 * One database's definitions in the {@code system} database, where a dump has them. Each is a node with the label
 * {@code SpectralDefinition}, the ids {@code database} and {@code id}, and the {@code content} of a {@link Definition} in its {@code format}.
 * The database is named by its id, so that a new one never inherits the definitions of a dropped one.
 */
record SystemDefinitions(DatabaseManagementService databases, UUID database) {
    private static final Label DEFINITION = Label.label("SpectralDefinition");
    private static final Label DATABASE = Label.label("Database");

    /** One that cannot be read is left in place, and {@code unreadable} gets its id and the reason. */
    List<Definition> all(BiConsumer<Object, Exception> unreadable) {
        List<Definition> all = new ArrayList<>();
        try (Transaction system = begin()) {
            for (Node node : own(system)) {
                try {
                    int format = (Integer) node.getProperty("format");
                    FileKind.DEFINITION.requireKnown(format);
                    DataInput content =
                            new DataInputStream(new ByteArrayInputStream((byte[]) node.getProperty("content")));
                    all.add(Definition.read(UUID.fromString((String) node.getProperty("id")), format, content));
                } catch (IOException | RuntimeException damaged) {
                    unreadable.accept(node.getProperty("id", "?"), damaged);
                }
            }
        }
        return all;
    }

    void save(Definition definition) throws IOException {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        definition.write(new DataOutputStream(content));
        try (Transaction system = begin()) {
            delete(system, definition);
            Node node = system.createNode(DEFINITION);
            node.setProperty("database", database.toString());
            node.setProperty("id", definition.id().toString());
            node.setProperty("format", FileKind.DEFINITION.version());
            node.setProperty("content", content.toByteArray());
            system.commit();
        }
    }

    void delete(Definition definition) {
        try (Transaction system = begin()) {
            delete(system, definition);
            system.commit();
        }
    }

    /** Those of all databases. Unless Neo4j lists this one where it is expected to, nothing counts as dropped. */
    void deleteThoseOfDroppedDatabases() {
        try (Transaction system = begin()) {
            Set<Object> ids = list(system.findNodes(DATABASE)).stream()
                    .map(node -> node.getProperty("uuid", ""))
                    .collect(Collectors.toSet());
            if (ids.contains(database.toString())) {
                list(system.findNodes(DEFINITION)).stream()
                        .filter(node -> !ids.contains(node.getProperty("database", "")))
                        .forEach(Node::delete);
            }
            system.commit();
        }
    }

    private void delete(Transaction system, Definition definition) {
        own(system).stream()
                .filter(node -> definition.id().toString().equals(node.getProperty("id", "")))
                .forEach(Node::delete);
    }

    private List<Node> own(Transaction system) {
        return list(system.findNodes(DEFINITION, "database", database.toString()));
    }

    private Transaction begin() {
        return databases.database(GraphDatabaseSettings.SYSTEM_DATABASE_NAME).beginTx();
    }

    private static List<Node> list(ResourceIterator<Node> nodes) {
        try (nodes) {
            return nodes.stream().toList();
        }
    }
}
