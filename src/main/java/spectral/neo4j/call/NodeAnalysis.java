package spectral.neo4j.call;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.config.MutateConfig;

/**
 * An analysis that gives every node a value, in the modes {@code stream}, {@code stats}, {@code write} and
 * {@code mutate}. All keys are checked before the graph is read. A new analysis supplies its keys, its {@link Task} and
 * its rows.
 *
 * @param name of the procedures, without the mode
 * @param writeKeys those that only {@code write} takes
 */
public record NodeAnalysis<T>(
        String name,
        GraphNeeds needs,
        List<String> keys,
        List<String> writeKeys,
        Function<AnalysisConfig, Task<T>> readTask) {
    /** The analysis as one call has configured it. */
    public interface Task<T> {
        T run(Call call);

        /** Throws for a result that only {@code stats} may report. */
        default void requireUsable(T result) {}

        /** Reads and checks the keys that say where {@code write} puts the result. */
        Output<T> storedOutput(AnalysisConfig config);
    }

    /** Puts a result on the nodes. */
    public interface Output<T> {
        CallOutput.Written add(Call call, T result);
    }

    /** Adds a result to a GDS graph. */
    public interface Mutation<T> {
        CallOutput.Written add(NodeMutation property, Call call, T result);
    }

    /** Makes the row of the node with this number. */
    public interface NodeRow<T, R> {
        R of(T result, int number, @Nullable Node node, long nodeId);
    }

    /** Makes the summary, once the output is complete. */
    public interface OutputRow<T, R> {
        R of(SummaryFigures figures, T result, CallOutput.Written written);
    }

    public NodeAnalysis(String name, GraphNeeds needs, List<String> keys, Function<AnalysisConfig, Task<T>> readTask) {
        this(name, needs, keys, List.of(AnalysisConfig.WRITE_PROPERTY), readTask);
    }

    public <R> Stream<R> stream(CallContext context, Map<String, Object> map, NodeRow<T, R> row) {
        AnalysisConfig config = AnalysisConfig.read(map, needs, keys);
        Task<T> task = readTask.apply(config);
        try (Call call = Call.reading(context, name + ".stream", config)) {
            T result = task.run(call);
            task.requireUsable(result);
            return call.stream(
                    call.nodeCount(),
                    node -> call.nodes().isGone(call.nodeId(node))
                            ? null
                            : row.of(result, (int) node, call.node(node), call.nodeId(node)));
        }
    }

    public <R> Stream<R> stats(CallContext context, Map<String, Object> map, BiFunction<SummaryFigures, T, R> row) {
        AnalysisConfig config = AnalysisConfig.read(map, needs, keys);
        Task<T> task = readTask.apply(config);
        try (Call call = Call.reading(context, name + ".stats", config)) {
            T result = task.run(call);
            return Stream.of(row.apply(call.figures(config.reader()), result));
        }
    }

    public <R> Stream<R> write(CallContext context, Map<String, Object> map, OutputRow<T, R> row) {
        AnalysisConfig config = AnalysisConfig.read(map, needs, keys, writeKeys.toArray(String[]::new));
        Task<T> task = readTask.apply(config);
        return deliver(context, ".write", config, task, task.storedOutput(config), row);
    }

    public <R> Stream<R> mutate(
            CallContext context, Map<String, Object> map, Mutation<T> mutation, OutputRow<T, R> row) {
        AnalysisConfig config = AnalysisConfig.read(map, needs, keys, MutateConfig.PROPERTY);
        // A missing GDS or graph is named before a missing key.
        context.catalogSource(config.graph());
        Task<T> task = readTask.apply(config);
        NodeMutation property = NodeMutation.read(context, config);
        return deliver(context, ".mutate", config, task, (call, result) -> mutation.add(property, call, result), row);
    }

    private <R> Stream<R> deliver(
            CallContext context,
            String mode,
            AnalysisConfig config,
            Task<T> task,
            Output<T> output,
            OutputRow<T, R> row) {
        try (Call call = Call.reading(context, name + mode, config)) {
            T result = task.run(call);
            task.requireUsable(result);
            CallOutput.Written written = output.add(call, result);
            return Stream.of(row.of(call.figures(config.reader()), result, written));
        }
    }
}
