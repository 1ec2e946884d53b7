package spectral.neo4j.maintain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredFileTest {
    @Test
    void eachKindOpensItsOwnVersionsAndNoLaterOne(@TempDir Path folder) throws IOException {
        Path path = folder.resolve("file");
        StoredFile.Reading<Integer> version = (found, in) -> found;
        new StoredFile(path, FileKind.DEFINITION).write(out -> {});
        assertThat(new StoredFile(path, FileKind.CHECKPOINT).read(version)).isOne();

        new StoredFile(path, FileKind.CHECKPOINT).write(out -> {});
        assertThat(new StoredFile(path, FileKind.CHECKPOINT).read(version))
                .isGreaterThan(FileKind.DEFINITION.version());
        assertThatThrownBy(() -> new StoredFile(path, FileKind.DEFINITION).read(version))
                .hasMessageContaining("unknown to this release");
    }
}
