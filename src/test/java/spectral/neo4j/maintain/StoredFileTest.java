package spectral.neo4j.maintain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StoredFileTest {
    @ParameterizedTest
    @EnumSource
    void eachKindOpensItsOwnVersionsAndNoLaterOne(FileKind kind, @TempDir Path folder) throws IOException {
        StoredFile file = new StoredFile(folder.resolve("file"), kind);
        StoredFile.Reading<Integer> version = (found, in) -> found;
        file.write(out -> {});
        assertThat(file.read(version)).isEqualTo(kind.version());
        stamp(file.path(), 1);
        assertThat(file.read(version)).isOne();
        stamp(file.path(), kind.version() + 1);
        assertThatThrownBy(() -> file.read(version)).hasMessageContaining("unknown to this release");
    }

    private static void stamp(Path empty, int version) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(empty)).putInt(Long.BYTES, version);
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.array(), 0, Long.BYTES + Integer.BYTES);
        Files.write(
                empty,
                bytes.putInt(Long.BYTES + Integer.BYTES, (int) checksum.getValue())
                        .array());
    }
}
