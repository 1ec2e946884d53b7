package spectral.sparsify;

import java.util.SplittableRandom;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.resistance.SamplingScores;

/**
 * A generous independent sample of a graph, shuffled, from which sparsifiers are drawn without another pass over the
 * graph. It takes 24 bytes an edge, in the job's arena.
 */
final class EdgePool {
    static final int BYTES_PER_EDGE = EdgeList.BYTES_PER_EDGE + Double.BYTES;

    private final KeepRule rule;
    private final EdgeList edges;
    private final DoubleArray scores;
    private final double[] degreeFactors;

    EdgePool(Job job, Graph graph, SamplingScores scoring, double rate, long seed) {
        rule = KeepRule.at(rate);
        try (Job scratch = job.scope()) {
            Lane[] lanes = new Lane[graph.laneCount()];
            for (int lane = 0; lane < lanes.length; lane++) {
                lanes[lane] =
                        new Lane(new EdgeList(scratch.arena()), scratch.arena().doubles(0));
            }
            graph.forEachLane(job, (lane, from, to) -> sample(graph, scoring, from, to, seed, lanes[lane]));
            long size = 0;
            for (Lane lane : lanes) {
                size += lane.edges.size();
            }
            edges = new EdgeList(job.arena(), size);
            scores = job.arena().doubles(size);
            SplittableRandom random = new SplittableRandom(seed);
            for (Lane lane : lanes) {
                shuffleIn(job, lane, random);
            }
        }
        degreeFactors = DegreeMatching.factors(job, edges, graph.degrees(), 0.02);
    }

    double rate() {
        return rule.rate();
    }

    /** With weights that make the pool equal the graph in expectation. */
    EdgeList edges() {
        return edges;
    }

    double score(long edge) {
        return scores.get(edge);
    }

    /** The edge's weight in the graph. */
    double ownWeight(long edge) {
        return edges.weight(edge) * rule.chance(score(edge));
    }

    /**
     * The chance with which to draw an edge from the pool, so that it is drawn from the graph with about the chance
     * given. It is raised at nodes that got too few edges into the pool, and lowered at those that got too many.
     */
    double chanceInPool(long edge, double chance) {
        double balance = degreeFactors[edges.source(edge)] * degreeFactors[edges.target(edge)];
        return chance < 1 ? balance * chance / rule.chance(score(edge)) : 1;
    }

    private record Lane(EdgeList edges, DoubleArray scores) {}

    private void sample(Graph graph, SamplingScores scoring, int from, int to, long seed, Lane lane) {
        double[] rowScores = new double[0];
        for (int source = from; source < to; source++) {
            long start = graph.rowStart(source);
            int count = (int) (graph.rowEnd(source) - start);
            rowScores = rowScores.length < count ? new double[count] : rowScores;
            scoring.scoreRow(graph, source, rowScores);
            for (int i = 0; i < count; i++) {
                double luck = Hashing.uniform(seed, start + i);
                if (luck < rule.rate() * rowScores[i] && luck < rule.chance(rowScores[i])) {
                    lane.scores.growTo(lane.edges.size() + 1);
                    lane.scores.set(lane.edges.size(), rowScores[i]);
                    double weight = graph.weights().get(start + i) / rule.chance(rowScores[i]);
                    lane.edges.add(source, graph.targets().get(start + i), weight);
                }
            }
        }
    }

    private void shuffleIn(Job job, Lane lane, SplittableRandom random) {
        for (long edge = 0; edge < lane.edges.size(); edge++) {
            job.tick(edge);
            long last = edges.size();
            long slot = random.nextLong(last + 1);
            edges.add(edges.source(slot), edges.target(slot), edges.weight(slot));
            scores.set(last, scores.get(slot));
            edges.set(slot, lane.edges.source(edge), lane.edges.target(edge), lane.edges.weight(edge));
            scores.set(slot, lane.scores.get(edge));
        }
        lane.edges.close();
        lane.scores.close();
    }
}
