package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.neo4j.logging.Log;

/**
 * Where one database's {@linkplain Definition definitions} and {@linkplain CheckpointFormat checkpoints} are. Checkpoints are files in
 * the folder. A definition is one only until the {@code system} database takes it: earlier releases wrote files, and in a cluster only
 * the leader of that database can write to it.
 */
record Storage(Path folder, SystemDefinitions system, Log log) {
    private static final String DEFINITION = FileKind.DEFINITION.suffix();

    /** Takes the part of a checkpoint that follows its stamp. */
    public interface Restoring {
        void from(int version, DataInput in) throws IOException;
    }

    /** One that cannot be read is logged and left in place, as a later release may have written it. */
    List<Definition> definitions() {
        Map<UUID, Definition> all = new LinkedHashMap<>();
        for (Definition definition : definitionsInFiles()) {
            all.put(definition.id(), definition);
            try {
                if (savedInSystem(definition)) {
                    definitionFile(definition).delete();
                }
            } catch (IOException e) {
                log.warn(
                        "The definition of '%s' is now in the `system` database, but its file cannot be deleted: %s",
                        definition.name(), e);
            }
        }
        try {
            system.all((id, damage) -> log.error(
                            "The sparsifier %s is not maintained, as its definition cannot be read. %s Start it again with `replace: true`.",
                            id, damage.getMessage()))
                    .forEach(definition -> all.put(definition.id(), definition));
            system.deleteThoseOfDroppedDatabases();
        } catch (RuntimeException e) {
            log.error("The definitions in the `system` database cannot be read or tidied: %s", e);
        }
        return List.copyOf(all.values());
    }

    private boolean savedInSystem(Definition definition) throws IOException {
        try {
            system.save(definition);
            return true;
        } catch (RuntimeException refused) {
            log.warn(
                    "The definition of '%s' is kept in %s, and is in no dump, as the `system` database does not take it: %s",
                    definition.name(), folder, refused);
            return false;
        }
    }

    private List<Definition> definitionsInFiles() {
        List<Definition> definitions = new ArrayList<>();
        if (!Files.isDirectory(folder)) {
            return definitions;
        }
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*" + DEFINITION)) {
            for (Path file : files) {
                try {
                    UUID id = UUID.fromString(file.getFileName().toString().replace(DEFINITION, ""));
                    definitions.add(new StoredFile(file, FileKind.DEFINITION)
                            .read((version, in) -> Definition.read(id, version, in)));
                } catch (IOException | IllegalArgumentException unreadable) {
                    log.error(
                            "The sparsifier defined in %s is not maintained, as the file cannot be read. %s Delete it,"
                                    + " and start the sparsifier again with `replace: true`.",
                            file, unreadable.getMessage());
                }
            }
        } catch (IOException | DirectoryIteratorException e) {
            log.error("No sparsifier is maintained, as %s cannot be listed: %s", folder, e);
        }
        return definitions;
    }

    public void save(Definition definition) throws IOException {
        if (!savedInSystem(definition)) {
            definitionFile(definition).write(definition::write);
        }
    }

    public void delete(Definition definition) throws IOException {
        if (Files.isDirectory(folder)) {
            definitionFile(definition).delete();
            checkpointFile(definition).delete();
        }
        try {
            system.delete(definition);
        } catch (RuntimeException refused) {
            throw new IOException(refused);
        }
    }

    /** For a start that has failed, which has its own error to report. */
    public void discard(Definition definition) {
        try {
            delete(definition);
        } catch (IOException e) {
            log.warn(
                    "The sparsifier '%s' failed to start, and will be tried again at the next restart: %s",
                    definition.name(), e);
        }
    }

    public void saveCheckpoint(Definition definition, StoreStamp stamp, StoredFile.Writing state) throws IOException {
        checkpointFile(definition).write(out -> {
            out.writeUTF(definition.id().toString());
            stamp.write(out);
            state.to(out);
        });
    }

    /** Passes the stored state on, or sets the checkpoint aside and throws {@link OutOfStep}. */
    public void restoreCheckpoint(Definition definition, StoreStamp stamp, Restoring state) {
        StoredFile file = checkpointFile(definition);
        if (!file.exists()) {
            throw new OutOfStep("there is no checkpoint");
        }
        try {
            file.read((version, in) -> {
                if (!in.readUTF().equals(definition.id().toString())
                        || !StoreStamp.read(in).equals(stamp)) {
                    throw new IOException("It was made for another store, or before the last commit.");
                }
                state.from(version, in);
                return state;
            });
        } catch (IOException unusable) {
            try {
                file.setAside();
            } catch (IOException stuck) {
                log.warn("Cannot set %s aside: %s", file.path(), stuck);
            }
            throw new OutOfStep("its checkpoint was set aside. " + unusable.getMessage());
        }
    }

    private StoredFile definitionFile(Definition definition) {
        return new StoredFile(folder.resolve(definition.id() + DEFINITION), FileKind.DEFINITION);
    }

    private StoredFile checkpointFile(Definition definition) {
        return new StoredFile(folder.resolve(definition.id() + FileKind.CHECKPOINT.suffix()), FileKind.CHECKPOINT);
    }
}
