package spectral.bench;

import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Kernels;
import spectral.linalg.Laplacian;
import spectral.sparsify.Goal;
import spectral.sparsify.ResistanceSparsifier;
import spectral.sparsify.SparsifyOptions;

/** What JMH times, with whichever kernels its JVM has. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the fields, through setUp.
public class KernelCases {
    @Param({"digits", "letters", "groups"})
    public String name;

    private Workbench bench;
    private Graph graph;
    private Laplacian laplacian;
    private double[] block;
    private double[] product;
    private long seed;

    @Setup
    public void setUp() {
        bench = new Workbench(BenchOptions.from(System.getProperties()));
        graph = bench.graph(name);
        laplacian = new Laplacian(graph);
        block = new Random(1).doubles((long) Kernels.WIDTH * graph.nodeCount()).toArray();
        product = new double[block.length];
    }

    @TearDown
    public void tearDown() {
        bench.close();
    }

    @Benchmark
    public double[] blockProduct() {
        laplacian.multiplyBlock(bench.job(), block, product);
        return product;
    }

    @Benchmark
    public long sparsify() {
        try (Job job = bench.job().scope()) {
            return ResistanceSparsifier.sparsify(
                            job, graph, new SparsifyOptions(new Goal.Epsilon(0.5), true, seed++ % 4))
                    .graph()
                    .edgeCount();
        }
    }
}
