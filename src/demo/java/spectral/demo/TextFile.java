package spectral.demo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** Turns a file into text, finding its compression and encoding from its bytes and not from its name. */
final class TextFile {
    private static final int SAMPLE_BYTES = 4096;

    private TextFile() {}

    static String read(Path file, Consumer<String> notes) {
        byte[] bytes = bytes(file);
        if (startsWith(bytes, 0x1f, 0x8b)) {
            bytes = gunzip(bytes);
        }
        if (startsWith(bytes, 'P', 'K', 3, 4)) {
            throw new BadInputException("this is a zip archive or a spreadsheet. Unpack it, or save it as CSV.");
        }
        String text = decode(bytes, notes);
        if (text.indexOf(0) >= 0) {
            throw new BadInputException("this is not a text file. Give CSV, TSV or SNAP text, plain or gzipped.");
        }
        // Joined files carry byte-order marks in the middle, and DOS tools end a file with Ctrl-Z.
        return text.replace("\uFEFF", "").replace("\u001A", "").replace('\u00A0', ' ');
    }

    private static byte[] bytes(Path file) {
        if (Files.isDirectory(file)) {
            throw new BadInputException("this is a folder, not a file.");
        }
        try {
            return Files.readAllBytes(file);
        } catch (NoSuchFileException e) {
            throw new BadInputException("there is no such file.", e);
        } catch (AccessDeniedException e) {
            throw new BadInputException("you have no permission to read it.", e);
        } catch (IOException e) {
            throw new BadInputException("it cannot be read: " + e.getMessage(), e);
        }
    }

    private static byte[] gunzip(byte[] bytes) {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new BadInputException("the gzip data is damaged or cut short.", e);
        }
    }

    private static String decode(byte[] bytes, Consumer<String> notes) {
        Charset charset = charset(bytes);
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            if (!charset.equals(UTF_8)) {
                throw new BadInputException("it starts as " + charset + " text, but is damaged or is not text.", e);
            }
            // Latin-1 keeps distinct names distinct whatever the code page was, so the graph is the same.
            notes.accept("The file is not UTF-8, so names are read as Latin-1; accents may show wrongly.");
            return new String(bytes, ISO_8859_1);
        }
    }

    private static Charset charset(byte[] bytes) {
        if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32");
        }
        if (startsWith(bytes, 0xff, 0xfe)) {
            return UTF_16LE;
        }
        if (startsWith(bytes, 0xfe, 0xff)) {
            return UTF_16BE;
        }
        // UTF-16 without a mark shows in the zero half of its separators and digits.
        int[] zeros = new int[2];
        for (int i = 0; i < Math.min(bytes.length, SAMPLE_BYTES); i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (zeros[1] > 1 + 4 * zeros[0]) {
            return UTF_16LE;
        }
        return zeros[0] > 1 + 4 * zeros[1] ? UTF_16BE : UTF_8;
    }

    private static boolean startsWith(byte[] bytes, int... prefix) {
        for (int i = 0; i < prefix.length; i++) {
            if (i >= bytes.length || bytes[i] != (byte) prefix[i]) {
                return false;
            }
        }
        return true;
    }
}
