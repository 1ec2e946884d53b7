package spectral.bench;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import spectral.graph.Graph;
import spectral.graph.Pairs;
import spectral.server.Project;

/** Hands a graph to another process: for each edge two ints and a double, big-endian. */
final class EdgeFile {
    private EdgeFile() {}

    static Path write(Graph graph) throws IOException {
        Path file = Project.target().resolve("edges.bin");
        try (DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16))) {
            for (int source = 0; source < graph.nodeCount(); source++) {
                for (long edge = graph.rowStart(source); edge < graph.rowEnd(source); edge++) {
                    out.writeLong(Pairs.of(source, graph.targets().get(edge)));
                    out.writeDouble(graph.trueWeight(graph.weights().get(edge)));
                }
            }
        }
        return file;
    }
}
