package spectral.bench;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import spectral.graph.Hashing;

/** A directed graph as a plain list, with what the benchmark of backbones computes on it. */
record FlowNetwork(int nodeCount, List<Flow> flows) {
    private static final int RUNS = 200;
    private static final int FIRST_INFECTED = 10;
    private static final double DAMPING = 0.85;

    record Flow(int source, int target, double weight) {}

    double[] totals(ToIntFunction<Flow> end) {
        double[] totals = new double[nodeCount];
        flows.forEach(flow -> totals[end.applyAsInt(flow)] += flow.weight);
        return totals;
    }

    double[] pageRank() {
        double[] outflows = totals(Flow::source);
        double[] ranks = new double[nodeCount];
        for (int step = 0; step < 100; step++) {
            double[] last = ranks.clone();
            Arrays.fill(ranks, 1 - DAMPING);
            flows.forEach(
                    flow -> ranks[flow.target] += DAMPING * last[flow.source] * flow.weight / outflows[flow.source]);
        }
        return ranks;
    }

    /** The share of SIR epidemics that reach each node. One stays infectious for an exponential time of mean 1, and infects at this rate times a weight. */
    double[] risks(double rate, long seed) {
        Map<Integer, List<Flow>> leaving = flows.stream().collect(Collectors.groupingBy(Flow::source));
        Random random = new Random(seed);
        double[] risks = new double[nodeCount];
        for (int run = 0; run < RUNS; run++) {
            IntArrayList infected = IntArrayList.toList(new Random(Hashing.hash(0, run))
                    .ints(0, nodeCount)
                    .distinct()
                    .limit(FIRST_INFECTED));
            BitSet reached = new BitSet();
            infected.intStream().forEach(reached::set);
            for (int next = 0; next < infected.size(); next++) {
                risks[infected.getInt(next)] += 1.0 / RUNS;
                double time = random.nextExponential();
                for (Flow flow : leaving.getOrDefault(infected.getInt(next), List.of())) {
                    if (!reached.get(flow.target) && random.nextExponential() < rate * flow.weight * time) {
                        reached.set(flow.target);
                        infected.add(flow.target);
                    }
                }
            }
        }
        return risks;
    }
}
