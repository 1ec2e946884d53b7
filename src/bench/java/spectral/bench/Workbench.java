package spectral.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import spectral.demo.EdgeListReader;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.graph.Workers;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;
import spectral.testing.Graphs;

/** Runs the algorithms through the Java API, with no server. It owns the graphs that it makes. */
final class Workbench implements AutoCloseable {
    private static final long WARM_UP_NANOS = 1_000_000_000;

    private final Path data;
    private final Job job;

    Workbench(Path data, int threads) {
        this.data = data;
        job = new Job(new Arena(new MemoryBudget(Long.MAX_VALUE, "")), new Workers(threads), Progress.NONE);
    }

    Workbench(BenchOptions options) {
        this(options.data(), options.concurrency());
    }

    Job job() {
        return job;
    }

    static spectral.demo.EdgeList list(Path data, String name) {
        if (name.endsWith("-shuffled")) {
            return GeneratedGraphs.shuffled(list(data, name.replace("-shuffled", "")));
        }
        return switch (name) {
            case "digits" -> SimilarityGraphs.digits(data);
            case "letters" -> SimilarityGraphs.letters(data);
            case "groups" -> GeneratedGraphs.groups(200_000);
            case "tube" -> GeneratedGraphs.tube(100_000);

            default ->
                name.startsWith("groups-")
                        ? GeneratedGraphs.groups(Integer.parseInt(name.substring("groups-".length())))
                        : EdgeListReader.read(data.resolve(name + ".csv.gz"));
        };
    }

    Graph graph(String name) {
        return name.equals("clique chain")
                ? Graphs.chainWithThinCuts().build(job)
                : build(list(data, name), Aggregation.SUM);
    }

    Graph build(spectral.demo.EdgeList list, Aggregation aggregation) {
        EdgeList edges = new EdgeList(job.arena(), list.edgeCount());
        IntStream.range(0, list.edgeCount())
                .filter(list::counts)
                .forEach(edge -> edges.add(list.sources()[edge], list.targets()[edge], list.weights()[edge]));
        return GraphBuilder.fromTrueWeights(job, list.nodeCount(), List.of(edges), aggregation);
    }

    /** The median, after a second of warming up. Each run gets a scope of its own. */
    double millis(int runs, Consumer<Job> work) {
        Samples samples = new Samples();
        long warm = System.nanoTime() + WARM_UP_NANOS;
        while (samples.count() < runs) {
            long start = System.nanoTime();
            try (Job scope = job.scope()) {
                work.accept(scope);
            }
            if (start > warm) {
                samples.add((System.nanoTime() - start) / 1e6);
            }
        }
        return samples.median();
    }

    @Override
    public void close() {
        job.workers().close();
        job.close();
    }
}
