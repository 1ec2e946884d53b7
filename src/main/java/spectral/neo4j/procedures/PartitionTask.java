package spectral.neo4j.procedures;

import org.jspecify.annotations.Nullable;
import spectral.analysis.LargeComponents;
import spectral.analysis.Parts;
import spectral.analysis.Spectrum;
import spectral.analysis.SweepCut;
import spectral.graph.InputException;
import spectral.linalg.Lobpcg;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.NodeAnalysis;
import spectral.neo4j.config.AnalysisConfig;

/** The keys and the computing of {@code spectral.partition}. It takes one eigenvector fewer than there are parts. */
record PartitionTask(Spectrum.Options options) implements NodeAnalysis.Task<PartitionTask.Partition> {
    static final NodeAnalysis<Partition> PARTITION =
            SpectrumTask.analysis("spectral.partition", PartitionTask::read, "partitionCount");

    /** The cut is null for a graph with no edges. */
    record Partition(
            Spectrum spectrum,
            @Nullable Parts cut,
            @Nullable Double lowerBound) {
        @Nullable
        Long side(int node) {
            return cut == null || !spectrum.members()[node] ? null : Long.valueOf(cut.sides()[node]);
        }
    }

    private static PartitionTask read(AnalysisConfig config) {
        long parts = config.reader().integer("partitionCount", 2, 2);
        if (parts > SpectrumTask.MOST_DIMENSIONS) {
            throw new InputException(
                    "`partitionCount` is " + parts + ", but must be from 2 to " + SpectrumTask.MOST_DIMENSIONS + ".");
        }
        return new PartitionTask(SpectrumTask.readOptions(config, (int) parts - 1, true, 1e-6));
    }

    @Override
    public Partition run(Call call) {
        LargeComponents components = SpectrumTask.components(call, options.count() + 1);
        requireEnoughNodes(components);
        Spectrum swept = SpectrumTask.spectrum(call, components, options);
        if (swept.vectors().isEmpty()) {
            return new Partition(swept, null, null);
        }
        Spectrum.Options normalized = new Spectrum.Options(
                options.count(), true, options.tolerance(), options.maxIterations(), options.seed());
        Spectrum cheeger = options.normalized() ? swept : SpectrumTask.spectrum(call, components, normalized);
        call.claimHeap((2L * options.count() + 16) * Double.BYTES * call.nodeCount(), 0);
        Parts cut = call.compute(job -> options.count() == 1 && components.count() == 1
                ? Parts.of(SweepCut.of(
                        job, call.operator(), swept.members(), swept.vectors().get(0)))
                : Parts.of(job, call.operator(), swept, options.normalized()));
        // The computed eigenvalue lies above the true one, by less than its residual; a tiny one may be all rounding.
        double least = cheeger.values()[options.count() - 1]
                        * (1 - cheeger.convergence().residual())
                - 2 * Lobpcg.ROUNDING;
        double bound = Math.max(0, least) / 2;
        return new Partition(swept, cut, cheeger.convergence().converged() ? Math.min(bound, cut.conductance()) : null);
    }

    @Override
    public void requireUsable(Partition partition) {
        AnalysisConfig.requireConverged(partition.spectrum.convergence(), options.maxIterations());
    }

    @Override
    public NodeAnalysis.Output<Partition> storedOutput(AnalysisConfig config) {
        String property = config.writeProperty();
        return (call, partition) ->
                call.output().writeToNodes(property, node -> CallOutput.storable(partition.side(node)));
    }

    private void requireEnoughNodes(LargeComponents components) {
        long nodes = components.nodeCount();
        if (nodes > 1 && nodes <= options.count()) {
            throw new InputException("`partitionCount` is " + (options.count() + 1)
                    + (components.count() == 1
                            ? ", but the largest component has only "
                            : ", but the large components have only ")
                    + nodes + " nodes. Ask for at most that many parts.");
        }
    }
}
