package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.neo4j.values.storable.Values;
import spectral.analysis.LinearSystem;
import spectral.analysis.LinearSystem.Solution;
import spectral.analysis.Potentials;
import spectral.analysis.Preconditioning;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.linalg.Grounding;
import spectral.neo4j.call.Analysis;
import spectral.neo4j.call.Analysis.Located;
import spectral.neo4j.call.NodeAnalysis;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.Needs;
import spectral.neo4j.config.Needs.Ability;
import spectral.neo4j.config.NodeReference;
import spectral.neo4j.store.NodeValues;

/** {@code spectral.solve.*} and {@code spectral.flow.stream}. */
public final class SolveProcedures extends ProcedureContext {
    private static final NodeAnalysis<Solution> SOLVE = new NodeAnalysis<>(
            "spectral.solve",
            Needs.NOTHING,
            List.of("demandProperty", "diagonalProperty", "tolerance", "maxIterations"),
            Problem::read);

    /** One node's part of a solution. */
    public record PotentialRow(@Nullable Node node, double potential, long nodeId) {}

    /** The current along an edge, from source to target. */
    public record CurrentRow(
            @Nullable Node source, @Nullable Node target, double current, long sourceNodeId, long targetNodeId) {}

    private record Problem(String demand, @Nullable String diagonal, Potentials.Limits limits, long seed)
            implements NodeAnalysis.Task<Solution> {
        static Problem read(AnalysisConfig config) {
            return new Problem(
                    config.requiredName("demandProperty", "the node property that holds the right-hand side"),
                    config.reader().name("diagonalProperty"),
                    readLimits(config),
                    config.run().seed());
        }

        @Override
        public Solution run(Analysis analysis) {
            double[] demands = analysis.nodeValues(new NodeValues(demand, "a finite number", Double::isFinite));
            LinearSystem system = new LinearSystem(analysis.operator(), demands, limits, names(analysis));
            if (diagonal == null) {
                return analysis.withKeptFactor((job, kept) -> system.solve(job, kept, seed));
            }
            double[] excess = analysis.nodeValues(new NodeValues(
                    diagonal, "a finite number of at least 0", value -> value >= 0 && Double.isFinite(value)));
            return analysis.call().compute(job -> system.solve(job, excess, seed));
        }

        @Override
        public void requireUsable(Solution solution) {
            Analysis.requireConverged(solution.convergence(), limits.maxIterations());
        }

        @Override
        public NodeAnalysis.Output<Solution> storedOutput(AnalysisConfig config) {
            String property = config.writeProperty(demand, diagonal);
            return (analysis, solution) ->
                    analysis.writeToNodes(property, node -> Values.doubleValue(solution.potentials()[node]));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.solve.stream", mode = Mode.READ)
    @Description("Solves a Laplacian or diagonally dominant system, and returns each node's potential.")
    public Stream<PotentialRow> stream(@Name("config") Map<String, Object> map) {
        return SOLVE.stream(
                context(),
                map,
                (solution, number, node, id) -> new PotentialRow(node, solution.potentials()[number], id));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.solve.stats", mode = Mode.READ)
    @Description("Solves a Laplacian or diagonally dominant system, and returns how the iteration went.")
    public Stream<IterativeSummary> stats(@Name("config") Map<String, Object> map) {
        return SOLVE.stats(context(), map, (facts, solution) -> new IterativeSummary(facts, solution.convergence()));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.solve.write", mode = Mode.WRITE)
    @Description("Solves a Laplacian or diagonally dominant system, and writes each node's potential as a property.")
    public Stream<IterativeSummary.Written> write(@Name("config") Map<String, Object> map) {
        return SOLVE.write(
                context(),
                map,
                (facts, solution, written) -> new IterativeSummary.Written(facts, solution.convergence(), written));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.flow.stream", mode = Mode.READ)
    @Description("Returns the current in each edge when one unit flows from a source node to a target node.")
    public Stream<CurrentRow> flow(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(
                map,
                Needs.of(Ability.EDGES, Ability.POSITIVE_WEIGHTS),
                List.of("sourceNode", "targetNode", "tolerance", "maxIterations"));
        NodeReference from = config.reader().node("sourceNode");
        NodeReference to = config.reader().node("targetNode");
        Potentials.Limits limits = readLimits(config);
        try (Analysis analysis = new Analysis(context(), "spectral.flow.stream", config)) {
            Located start = analysis.locate(from);
            Located end = analysis.locate(to);
            Potentials flow = analysis.withKeptFactor((job, kept) -> {
                Preconditioning.Frames frames = Preconditioning.forOneSolve(
                        job, analysis.graph(), kept, config.run().seed());
                double[] demands = unitFlow(analysis.graph(), frames.grounding(), start, end);
                return new Potentials(job, analysis.graph(), node -> false, frames, demands, limits, names(analysis));
            });
            Analysis.requireConverged(flow.convergence(), limits.maxIterations());
            return analysis.rowPerEdge((edge, source, target) -> new CurrentRow(
                    analysis.node(source),
                    analysis.node(target),
                    flow.current(edge),
                    analysis.nodeId(source),
                    analysis.nodeId(target)));
        }
    }

    private static Potentials.Limits readLimits(AnalysisConfig config) {
        return new Potentials.Limits(config.fraction("tolerance", 1e-8), config.maxIterations(1000));
    }

    private static double[] unitFlow(Graph graph, Grounding grounding, Located start, Located end) {
        double[] demands = new double[graph.nodeCount()];
        if (start.id() == end.id()) {
            return demands;
        }
        if (start.number() == Analysis.OUTSIDE
                || end.number() == Analysis.OUTSIDE
                || grounding.rootOf(start.number()) != grounding.rootOf(end.number())) {
            throw new InputException("Nothing can flow from node " + start.id() + " to node " + end.id()
                    + ": no path of the graph connects them. Choose two nodes of one component.");
        }
        demands[start.number()] = 1;
        demands[end.number()] = -1;
        return demands;
    }

    private static IntFunction<String> names(Analysis analysis) {
        return node -> Long.toString(analysis.nodeId(node));
    }
}
