package spectral.neo4j.maintain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.neo4j.logging.NullLog;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.graph.Workers;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;
import spectral.neo4j.config.MaintainConfig;

/** Damage is caught by the checksum. Damage with a fitting checksum still gives a clean error, or some graph. */
class DamagedFilesTest {
    private static final Path STORED = Path.of("src/test/resources/format-1");
    private static final int HEADER = 12;

    @Property(tries = 200, seed = "1")
    void anyDamageFailsTheChecksum(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        byte[] sound = Files.readAllBytes(any(random.nextBoolean() ? ".definition" : ".checkpoint", random));
        byte[] damaged = damaged(sound, random);
        Path file = Files.write(Files.createTempFile("damaged", ""), damaged);
        try {
            if (!Arrays.equals(sound, damaged)) {
                assertThatThrownBy(() -> new StoredFile(file, FileKind.CHECKPOINT).read((version, in) -> in.readByte()))
                        .isInstanceOf(IOException.class)
                        .hasMessageContaining("damaged");
            }
        } finally {
            Files.delete(file);
        }
    }

    @Property(tries = 2000, seed = "1")
    void aDamagedDefinitionIsRefusedOrValid(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        DataInput content = content(any(".definition", random), HEADER, bytes -> damaged(bytes, random));
        Throwable thrown = catchThrowable(() -> assertThat(
                        Definition.read(UUID.randomUUID(), 1, content).config().epsilon())
                .isStrictlyBetween(0.0, 1.0));
        if (thrown != null) {
            assertThat(thrown).isInstanceOf(IOException.class);
        }
    }

    @Property(tries = 1500, seed = "1")
    void aDamagedCheckpointIsRefusedOrDecodes(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Path definition = any(".definition", random);
        Throwable thrown = failureToDecode(definition, bytes -> damaged(bytes, random));
        if (thrown != null) {
            assertThat(thrown).isInstanceOfAny(IOException.class, InputException.class);
        }
    }

    @Property(tries = 8, seed = "1")
    void aSoundOneDecodes(@ForAll long seed) throws IOException {
        assertThat(failureToDecode(any(".definition", new Random(seed)), bytes -> bytes))
                .isNull();
    }

    private static Throwable failureToDecode(Path definition, UnaryOperator<byte[]> damage) throws IOException {
        MaintainConfig stored = new StoredFile(definition, FileKind.DEFINITION)
                .read((version, in) -> Definition.read(UUID.randomUUID(), version, in))
                .config();
        MaintainConfig config = new MaintainConfig(
                stored.graph(), stored.run(), stored.method(), stored.epsilon(), null, true, true, List.of());
        DataInput content =
                content(Path.of(definition.toString().replace(".definition", ".checkpoint")), HEADER + 38 + 36, damage);
        SimulatedHost host = new SimulatedHost(new Random(1), 1, NullLog.getInstance());
        MemoryBudget budget = new MemoryBudget(16 << 20, "");
        MaintainedGraph graph = new MaintainedGraph(host, new Definition(UUID.randomUUID(), "s", config), "");
        Throwable thrown;
        try (Workers workers = new Workers(1);
                Job job = new Job(new Arena(budget), workers, Progress.NONE);
                SparsifierLoop loop = new SparsifierLoop(graph, graph.workers().get(0), job, job)) {
            thrown = catchThrowable(() -> {
                ((FollowedStore) loop.input()).restore(1, content);
                loop.input().absorb(false);
                loop.show(true);
            });
        }
        assertThat(budget.heldBytes()).isZero();
        return thrown;
    }

    private static Path any(String suffix, Random random) throws IOException {
        try (Stream<Path> files = Files.list(STORED)) {
            return files.filter(file -> file.toString().endsWith(suffix))
                    .sorted()
                    .toList()
                    .get(random.nextInt(2));
        }
    }

    private static DataInput content(Path file, int start, UnaryOperator<byte[]> damage) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        return new DataInputStream(
                new ByteArrayInputStream(damage.apply(Arrays.copyOfRange(bytes, start, bytes.length))));
    }

    private static byte[] damaged(byte[] sound, Random random) {
        byte[] bytes = sound.clone();
        int at = random.nextInt(bytes.length);
        int length = Math.min(1 + random.nextInt(random.nextBoolean() ? 8 : 200), bytes.length - at);
        switch (random.nextInt(5)) {
            case 0 -> bytes = Arrays.copyOf(bytes, at);
            case 1 -> Arrays.fill(bytes, at, at + length, new byte[] {0, -1, 127, -128}[random.nextInt(4)]);
            case 2 -> System.arraycopy(sound, random.nextInt(bytes.length - length + 1), bytes, at, length);
            default -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        }
        return bytes;
    }
}
