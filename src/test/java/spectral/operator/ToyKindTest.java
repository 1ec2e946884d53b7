package spectral.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import spectral.analysis.Spectrum;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.Block;
import spectral.linalg.Form;
import spectral.linalg.Vectors;
import spectral.sparsify.Goal;
import spectral.sparsify.ResistanceSparsifier;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;
import spectral.sparsify.Verification;
import spectral.testing.DenseAlgebra;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

/** A kind of graph that the source has never heard of gets the algorithms by being an operator. */
class ToyKindTest {
    private static final int NODES = 150;

    /** All pairs, each with the product of its nodes' masses. */
    private record Gravity(double[] masses) implements Sampleable {
        @Override
        public int nodeCount() {
            return masses.length;
        }

        @Override
        public int unitExponent() {
            return 0;
        }

        @Override
        public long edgeCount() {
            return masses.length * (masses.length - 1L) / 2;
        }

        @Override
        public double[] degrees() {
            double total = Arrays.stream(masses).sum();
            return Arrays.stream(masses).map(mass -> mass * (total - mass)).toArray();
        }

        @Override
        public Components components(Job job) {
            Components one = new Components(masses.length);
            IntStream.range(0, masses.length).forEach(node -> one.join(0, node));
            return one;
        }

        @Override
        public void multiply(Job job, Block block, Form form, Block product) {
            double total = Arrays.stream(masses).sum();
            form.applyByColumns(block, product, (x, y) -> {
                for (int column = 0; column < x.length; column++) {
                    double[] vector = x[column];
                    double moment = Vectors.dot(masses, vector);
                    Arrays.setAll(y[column], node -> masses[node] * (total * vector[node] - moment));
                }
            });
        }

        @Override
        public long workPerPass() {
            return masses.length;
        }

        @Override
        public Graph approximation(Job job, long seed) {
            return pools(job, seed).draw(job, 12, seed).graph();
        }

        @Override
        public Graph list(Job job, long mostEdges) {
            return edgeCount() > mostEdges
                    ? null
                    : pools(job, 0).draw(job, Double.MAX_VALUE, 0).graph();
        }

        @Override
        public Pools pools(Job unused, long unusedSeed) {
            double total = Arrays.stream(masses).sum();
            return (job, rate, seed) -> {
                EdgeList inflated = new EdgeList(job.arena());
                EdgeList own = new EdgeList(job.arena());
                for (TestGraph.Edge edge : plain().edges()) {
                    double probability = Math.min(1, rate * (masses[edge.source()] + masses[edge.target()]) / total);
                    if (Hashing.uniform(seed, Pairs.of(edge.source(), edge.target())) < probability) {
                        inflated.add(edge.source(), edge.target(), edge.weight() / probability);
                        own.add(edge.source(), edge.target(), edge.weight());
                    }
                }
                return new Pool(
                        GraphBuilder.inUnit(job, masses.length, 0, List.of(inflated)),
                        GraphBuilder.inUnit(job, masses.length, 0, List.of(own)));
            };
        }

        TestGraph plain() {
            TestGraph plain = new TestGraph(masses.length);
            Graphs.complete(masses.length)
                    .edges()
                    .forEach(edge ->
                            plain.add(edge.source(), edge.target(), masses[edge.source()] * masses[edge.target()]));
            return plain;
        }
    }

    @Test
    void itIsSparsifiedVerifiedAndGivenEigenvectors() {
        Gravity toy = new Gravity(new Random(1).doubles(NODES, 0.2, 3).toArray());
        Jobs.call(job -> {
            Sparsifier result =
                    ResistanceSparsifier.sparsify(job, toy, new SparsifyOptions(new Goal.Epsilon(0.5), true, 1));
            double exact = DenseJudge.measure(toy.plain(), TestGraph.of(job, result.graph()))
                    .epsilon();
            assertThat(result.graph().edgeCount()).isLessThan(12 * NODES);
            assertThat(result.measurement().epsilon()).isBetween(exact, 0.5);
            assertThat(Verification.measure(job, toy, result.graph(), 2).epsilon())
                    .isCloseTo(exact, within(0.005));
            assertThat(Spectrum.of(job, toy, null, new Spectrum.Options(3, false, 1e-8, 500, 1))
                            .values())
                    .containsExactly(Arrays.copyOf(new DenseAlgebra(toy.plain()).eigenvalues(false), 3), within(1e-6));
            return null;
        });
    }
}
