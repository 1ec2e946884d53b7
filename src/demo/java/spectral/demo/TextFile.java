package spectral.demo;

import com.ibm.icu.text.CharsetDetector;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** Turns a file into text, finding its compression and encoding from its bytes and not from its name. */
final class TextFile {
    private TextFile() {}

    static String read(Path file) {
        byte[] bytes = bytes(file);
        if (startsWith(bytes, 0x1f, 0x8b)) {
            bytes = gunzip(bytes);
        }
        if (startsWith(bytes, 'P', 'K', 3, 4)) {
            throw new BadInputException("this is a zip archive or a spreadsheet. Unpack it, or save it as CSV.");
        }
        String text = new CharsetDetector().getString(bytes, null);
        if (text == null || text.indexOf(0) >= 0) {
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

    private static boolean startsWith(byte[] bytes, int... prefix) {
        for (int i = 0; i < prefix.length; i++) {
            if (i >= bytes.length || bytes[i] != (byte) prefix[i]) {
                return false;
            }
        }
        return true;
    }
}
