package spectral.neo4j.procedures;

import java.util.Arrays;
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
import spectral.neo4j.call.Call;
import spectral.neo4j.call.Call.Located;
import spectral.neo4j.call.NodeAnalysis;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.config.GraphNeeds.Ability;
import spectral.neo4j.config.NodeReference;

/** {@code spectral.solve.*} and {@code spectral.flow.stream}. */
public final class SolveProcedures extends ProcedureContext {
    private static final NodeAnalysis<Solution> SOLVE = new NodeAnalysis<>(
            "spectral.solve",
            GraphNeeds.NOTHING,
            List.of("demandProperty", "diagonalProperty", "tolerance", "maxIterations"),
            Problem::read);

    /** One node's part of a solution. */
    public record PotentialRow(@Nullable Node node, double potential, long nodeId) {}

    /** The current along an edge, from source to target. */
    public record CurrentRow(
            @Nullable Node source, @Nullable Node target, double current, long sourceNodeId, long targetNodeId) {}

    private record Problem(
            GraphConfig graph, String demand, @Nullable String diagonal, Potentials.Limits limits, long seed)
            implements NodeAnalysis.Task<Solution> {
        static Problem read(AnalysisConfig config) {
            return new Problem(
                    config.graph(),
                    config.requiredName("demandProperty", "the node property that holds the right-hand side"),
                    config.reader().name("diagonalProperty"),
                    readLimits(config),
                    config.run().seed());
        }

        @Override
        public Solution run(Call call) {
            int joined = call.nodeCount();
            call.addLoneNodes(call.properties()
                    .nonZeroOutside(
                            call.nodes()
                                    .idsWithAnyLabel(call.context()
                                            .definition(graph)
                                            .selection()
                                            .spelledOut(Stream::empty)
                                            .labels()),
                            diagonal == null ? List.of(demand) : List.of(demand, diagonal)));
            double[] demands = call.properties().numbers(demand, "a finite number", Double::isFinite);
            double[] excess = diagonal == null
                    ? new double[demands.length]
                    : call.properties()
                            .numbers(
                                    diagonal,
                                    "a finite number of at least 0",
                                    value -> value >= 0 && Double.isFinite(value));
            double[] potentials = new double[demands.length];
            for (int node = joined; node < demands.length; node++) {
                potentials[node] = demands[node] / excess[node];
                if (!Double.isFinite(potentials[node])) {
                    throw new InputException("Node " + call.nodeId(node) + " has the demand " + demands[node]
                            + ", but no relationship in the graph and no diagonal entry to meet it, so the system has no solution. Remove its `"
                            + demand + "`, leave it out with `nodeLabels`, or give it a `diagonalProperty`.");
                }
            }
            LinearSystem system =
                    new LinearSystem(call.operator(), Arrays.copyOf(demands, joined), limits, names(call));
            Solution solved = diagonal == null
                    ? call.factoring().ifKept((job, kept) -> system.solve(job, kept, seed))
                    : call.compute(job -> system.solve(job, Arrays.copyOf(excess, joined), seed));
            System.arraycopy(solved.potentials(), 0, potentials, 0, joined);
            return new Solution(potentials, solved.convergence());
        }

        @Override
        public void requireUsable(Solution solution) {
            AnalysisConfig.requireConverged(solution.convergence(), limits.maxIterations());
        }

        @Override
        public NodeAnalysis.Output<Solution> storedOutput(AnalysisConfig config) {
            String property = config.writeProperty(demand, diagonal);
            return (call, solution) ->
                    call.output().writeToNodes(property, node -> Values.doubleValue(solution.potentials()[node]));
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
        return SOLVE.stats(
                context(), map, (figures, solution) -> new IterativeSummary(figures, solution.convergence()));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.solve.write", mode = Mode.WRITE)
    @Description("Solves a Laplacian or diagonally dominant system, and writes each node's potential as a property.")
    public Stream<IterativeSummary.Written> write(@Name("config") Map<String, Object> map) {
        return SOLVE.write(
                context(),
                map,
                (figures, solution, written) -> new IterativeSummary.Written(figures, solution.convergence(), written));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.flow.stream", mode = Mode.READ)
    @Description("Returns the current in each edge when one unit flows from a source node to a target node.")
    public Stream<CurrentRow> flow(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(
                map,
                GraphNeeds.of(Ability.EDGES, Ability.POSITIVE_WEIGHTS),
                List.of("sourceNode", "targetNode", "tolerance", "maxIterations"));
        NodeReference from = config.reader().node("sourceNode");
        NodeReference to = config.reader().node("targetNode");
        Potentials.Limits limits = readLimits(config);
        try (Call call = Call.reading(context(), "spectral.flow.stream", config)) {
            Located start = call.locate(from);
            Located end = call.locate(to);
            Potentials flow = call.factoring().ifKept((job, kept) -> {
                Preconditioning.Choice choice = Preconditioning.forOneSolve(
                        job, call.graph(), kept, config.run().seed());
                double[] demands = unitFlow(call.graph(), choice.grounding(), start, end);
                return new Potentials(job, call.graph(), node -> false, choice, demands, limits, names(call));
            });
            AnalysisConfig.requireConverged(flow.convergence(), limits.maxIterations());
            return call.rowPerEdge((edge, source, target) -> new CurrentRow(
                    call.node(source),
                    call.node(target),
                    flow.current(edge),
                    call.nodeId(source),
                    call.nodeId(target)));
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
        if (start.number() == Call.OUTSIDE
                || end.number() == Call.OUTSIDE
                || grounding.rootOf(start.number()) != grounding.rootOf(end.number())) {
            throw new InputException("Nothing can flow from node " + start.id() + " to node " + end.id()
                    + ": no path of the graph connects them. Choose two nodes of one component.");
        }
        demands[start.number()] = 1;
        demands[end.number()] = -1;
        return demands;
    }

    private static IntFunction<String> names(Call call) {
        return node -> Long.toString(call.nodeId(node));
    }
}
