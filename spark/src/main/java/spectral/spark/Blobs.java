package spectral.spark;

import it.unimi.dsi.fastutil.io.FastByteArrayInputStream;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;

/** The core's own binary forms, as byte arrays for Spark to move. */
final class Blobs {
    private Blobs() {}

    interface Content {
        void writeTo(DataOutput out) throws IOException;
    }

    static byte[] write(Content content) throws IOException {
        FastByteArrayOutputStream bytes = new FastByteArrayOutputStream();
        content.writeTo(new DataOutputStream(bytes));
        bytes.trim();
        return bytes.array;
    }

    static DataInput read(byte[] blob) {
        return new DataInputStream(new FastByteArrayInputStream(blob));
    }
}
