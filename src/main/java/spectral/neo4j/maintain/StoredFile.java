package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.io.FastBufferedInputStream;
import it.unimi.dsi.fastutil.io.FastBufferedOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import spectral.memory.LongMap;

/**
 * A file that is replaced atomically, and checked whole before any of it is believed: a magic number, the format
 * version, the content, and a CRC-32C of all that.
 */
record StoredFile(Path path, FileKind kind) {
    private static final long MAGIC = 0x537065637472616CL;

    private static final int BUFFER = 1 << 16;

    public interface Writing {
        void to(DataOutput out) throws IOException;
    }

    interface Reading<T> {
        T from(int version, DataInput in) throws IOException;
    }

    boolean exists() {
        return Files.exists(path);
    }

    void write(Writing content) throws IOException {
        Files.createDirectories(path.getParent());
        Path partial = sibling(".partial");
        try {
            try (FileOutputStream file = new FileOutputStream(partial.toFile())) {
                CRC32C checksum = new CRC32C();
                DataOutputStream out = new DataOutputStream(
                        new FastBufferedOutputStream(new CheckedOutputStream(file, checksum), BUFFER));
                out.writeLong(MAGIC);
                out.writeInt(kind.version());
                content.to(out);
                out.flush();
                out.writeInt((int) checksum.getValue());
                out.flush();
                file.getFD().sync();
            }
            Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    <T> T read(Reading<T> content) throws IOException {
        requireChecksum();
        try (DataInputStream in = open()) {
            int version = in.readLong() == MAGIC ? in.readInt() : 0;
            kind.requireKnown(version);
            return content.from(version, in);
        }
    }

    /** Keeps the file for inspection, in place of one that was set aside earlier. */
    void setAside() throws IOException {
        Files.move(path, sibling(".rejected"), StandardCopyOption.REPLACE_EXISTING);
    }

    void delete() throws IOException {
        Files.deleteIfExists(path);
        Files.deleteIfExists(sibling(".rejected"));
        Files.deleteIfExists(sibling(".partial"));
    }

    public static void writeMap(LongMap map, DataOutput out) throws IOException {
        out.writeLong(map.size());
        try {
            map.forEach((key, value) -> {
                try {
                    out.writeLong(key);
                    out.writeLong(value);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    public static void readMap(LongMap map, DataInput in) throws IOException {
        for (long left = in.readLong(); left > 0; left--) {
            map.put(readId(in), readId(in));
        }
    }

    static void writeNames(List<String> names, DataOutput out) throws IOException {
        out.writeInt(names.size());
        for (String name : names) {
            out.writeUTF(name);
        }
    }

    static List<String> readNames(DataInput in) throws IOException {
        List<String> names = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            names.add(in.readUTF());
        }
        return names;
    }

    public static long readId(DataInput in) throws IOException {
        long id = in.readLong();
        if (id < 0 || id == Long.MAX_VALUE) {
            throw new IOException("It holds an impossible id.");
        }
        return id;
    }

    private void requireChecksum() throws IOException {
        try (DataInputStream in = open()) {
            CRC32C checksum = new CRC32C();
            byte[] buffer = new byte[BUFFER];
            long size = Files.size(path);
            for (long left = size - Integer.BYTES; left > 0; left -= BUFFER) {
                int length = (int) Math.min(left, BUFFER);
                in.readFully(buffer, 0, length);
                checksum.update(buffer, 0, length);
            }
            if (size <= Integer.BYTES || in.readInt() != (int) checksum.getValue()) {
                throw new IOException("It is damaged: the checksum does not match.");
            }
        }
    }

    private DataInputStream open() throws IOException {
        return new DataInputStream(new FastBufferedInputStream(Files.newInputStream(path), BUFFER));
    }

    private Path sibling(String suffix) {
        return path.resolveSibling(path.getFileName() + suffix);
    }
}
