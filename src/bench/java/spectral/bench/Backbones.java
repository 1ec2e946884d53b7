package spectral.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.driver.Session;
import spectral.analysis.Preconditioning;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.resistance.EdgeResistances;
import spectral.server.Neo4jServer;

/** A directed sparsifier beside other backbones of as many relationships. */
final class Backbones {
    private static final String KEYS = "relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight', randomSeed: 1";
    private static final String KEPT = "CALL spectral.sparsify.stream({" + KEYS
            + ", directed: true}) YIELD source, target, weight RETURN source.id, target.id, weight";

    private Backbones() {}

    static Report measure(BenchOptions options) throws IOException {
        Report report = new Report(
                "Backbones",
                "Graph | Way | Relationships per node | Median error of outflow | Of inflow | Of PageRank | Share infected | R² of the risk");
        for (String name : List.of("san-diego-commuting", "world-trade")) {
            spectral.demo.EdgeList list = Workbench.list(options.data(), name);
            FlowNetwork whole = new FlowNetwork(
                    list.nodeCount(),
                    IntStream.range(0, list.edgeCount())
                            .mapToObj(edge -> new FlowNetwork.Flow(
                                    list.sources()[edge], list.targets()[edge], list.weights()[edge]))
                            .filter(flow -> flow.weight() > 0)
                            .toList());
            Map<String, List<FlowNetwork.Flow>> ways = new LinkedHashMap<>();
            try (Neo4jServer server = StoredGraph.serve(name, () -> list, options.smallServer());
                    Session session = server.driver().session()) {
                ways.put(
                        "Spectral",
                        session.run(KEPT)
                                .list(row -> new FlowNetwork.Flow(
                                        row.get(0).asInt(),
                                        row.get(1).asInt(),
                                        row.get(2).asDouble())));
            }
            int size = ways.get("Spectral").size();
            ways.put("resistance sampling", byResistance(options, whole, size));
            ways.put("threshold", highest(whole, size, FlowNetwork.Flow::weight));
            ways.put("disparity filter", highest(whole, size, significance(whole)));
            ways.put("the whole graph, simulated again", whole.flows());
            double rate = 3
                    * whole.nodeCount()
                    / Arrays.stream(whole.totals(FlowNetwork.Flow::source)).sum();
            double[] risks = whole.risks(rate, 1);
            ways.forEach((way, flows) -> {
                FlowNetwork thin = new FlowNetwork(whole.nodeCount(), flows);
                double[] own = thin.risks(rate, 2);
                report.row(
                        name,
                        "%s | %.1f | %.3f | %.3f | %.2f | %.2f | %.2f",
                        way,
                        flows.size() / (double) whole.nodeCount(),
                        medianError(whole.totals(FlowNetwork.Flow::source), thin.totals(FlowNetwork.Flow::source)),
                        medianError(whole.totals(FlowNetwork.Flow::target), thin.totals(FlowNetwork.Flow::target)),
                        medianError(whole.pageRank(), thin.pageRank()),
                        Arrays.stream(own).average().orElseThrow(),
                        explained(risks, own));
            });
        }
        try (Served groups = new Served("groups-100000", options)) {
            List<Timings> timings = groups.alternate(
                    1,
                    options.runs(),
                    "CALL spectral.sparsify.stats({" + KEYS + "})",
                    "CALL spectral.sparsify.stats({" + KEYS + ", directed: true})");
            report.note(
                    "On groups of 100,000 nodes, a call takes %,.0f ms with `directed`, and %,.0f ms without.",
                    timings.get(1).medianMillis(), timings.get(0).medianMillis());
        }
        return report;
    }

    /** Each relationship by itself, with its leverage between a sender and a receiver. */
    private static List<FlowNetwork.Flow> byResistance(BenchOptions options, FlowNetwork whole, int size) {
        List<FlowNetwork.Flow> flows = new ArrayList<>();
        double[] leverages;
        try (Workbench bench = new Workbench(options)) {
            Job job = bench.job();
            EdgeList edges = new EdgeList(job.arena());
            whole.flows().forEach(flow -> edges.add(flow.source(), whole.nodeCount() + flow.target(), flow.weight()));
            Graph split = GraphBuilder.fromTrueWeights(job, 2 * whole.nodeCount(), List.of(edges), Aggregation.SUM);
            DoubleArray resistances = EdgeResistances.of(job, split, Preconditioning.of(job, split, 32, 1), 0.1, 1);
            split.forEachEdge(
                    job,
                    (sender, receiver, weight) -> flows.add(
                            new FlowNetwork.Flow(sender, receiver - whole.nodeCount(), split.trueWeight(weight))));
            leverages = IntStream.range(0, flows.size())
                    .mapToDouble(edge -> flows.get(edge).weight() * resistances.get(edge))
                    .toArray();
        }
        double[] rate = {1};
        for (int turn = 0; turn < 100; turn++) {
            rate[0] *= size
                    / Arrays.stream(leverages)
                            .map(leverage -> Math.min(1, rate[0] * leverage))
                            .sum();
        }
        Random random = new Random(1);
        return IntStream.range(0, flows.size())
                .filter(edge -> random.nextDouble() < rate[0] * leverages[edge])
                .mapToObj(edge -> new FlowNetwork.Flow(
                        flows.get(edge).source(),
                        flows.get(edge).target(),
                        flows.get(edge).weight() / Math.min(1, rate[0] * leverages[edge])))
                .toList();
    }

    /** That of Serrano, Boguñá and Vespignani (2009), at the end where it is higher. */
    private static ToDoubleFunction<FlowNetwork.Flow> significance(FlowNetwork whole) {
        FlowNetwork counted = new FlowNetwork(
                whole.nodeCount(),
                whole.flows().stream()
                        .map(flow -> new FlowNetwork.Flow(flow.source(), flow.target(), 1))
                        .toList());
        List<ToDoubleFunction<FlowNetwork.Flow>> atEnds = Stream.<ToIntFunction<FlowNetwork.Flow>>of(
                        FlowNetwork.Flow::source, FlowNetwork.Flow::target)
                .<ToDoubleFunction<FlowNetwork.Flow>>map(end -> {
                    double[] totals = whole.totals(end);
                    double[] counts = counted.totals(end);
                    return flow -> counts[end.applyAsInt(flow)] == 1
                            ? 0
                            : (1 - counts[end.applyAsInt(flow)])
                                    * Math.log1p(-flow.weight() / totals[end.applyAsInt(flow)]);
                })
                .toList();
        return flow -> Math.max(atEnds.get(0).applyAsDouble(flow), atEnds.get(1).applyAsDouble(flow));
    }

    private static List<FlowNetwork.Flow> highest(
            FlowNetwork whole, int size, ToDoubleFunction<FlowNetwork.Flow> score) {
        return whole.flows().stream()
                .sorted(Comparator.comparingDouble(score).reversed())
                .limit(size)
                .toList();
    }

    private static double medianError(double[] exact, double[] found) {
        Samples errors = new Samples();
        IntStream.range(0, exact.length)
                .filter(node -> exact[node] > 0)
                .forEach(node -> errors.add(Math.abs(found[node] / exact[node] - 1)));
        return errors.median();
    }

    private static double explained(double[] exact, double[] found) {
        double mean = Arrays.stream(exact).average().orElseThrow();
        return 1
                - IntStream.range(0, exact.length)
                                .mapToDouble(node -> Math.pow(found[node] - exact[node], 2))
                                .sum()
                        / Arrays.stream(exact)
                                .map(risk -> Math.pow(risk - mean, 2))
                                .sum();
    }
}
