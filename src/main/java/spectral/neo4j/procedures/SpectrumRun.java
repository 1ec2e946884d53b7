package spectral.neo4j.procedures;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.analysis.Parts;
import spectral.analysis.Spectrum;
import spectral.analysis.SweepCut;
import spectral.graph.InputException;
import spectral.linalg.Lobpcg;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.Needs;
import spectral.neo4j.config.Needs.Ability;

/** The keys and the computing that the Fiedler, embedding and partition procedures share. */
record SpectrumRun(Spectrum.Options options) {
    static final Needs NEEDS = Needs.of(Ability.POSITIVE_WEIGHTS);
    static final List<String> KEYS = List.of("normalized", "tolerance", "maxIterations");
    static final List<String> EMBEDDING_KEYS =
            Stream.concat(KEYS.stream(), Stream.of("embeddingDimension")).toList();

    static final List<String> PARTITION_KEYS =
            Stream.concat(KEYS.stream(), Stream.of("partitionCount")).toList();

    // An iteration's work grows with the square and then the cube of the dimension.
    private static final int MOST_DIMENSIONS = 128;

    /** The cut is null for a graph with no edges. */
    record Partition(
            Spectrum spectrum,
            @Nullable Parts cut,
            @Nullable Double lowerBound) {}

    static SpectrumRun fiedler(AnalysisConfig config) {
        return read(config, 1, false, 1e-8);
    }

    static SpectrumRun partition(AnalysisConfig config) {
        long parts = config.reader().integer("partitionCount", 2, 2);
        if (parts > MOST_DIMENSIONS) {
            throw new InputException(
                    "`partitionCount` is " + parts + ", but must be from 2 to " + MOST_DIMENSIONS + ".");
        }
        return read(config, (int) parts - 1, true, 1e-6);
    }

    static SpectrumRun embedding(AnalysisConfig config) {
        Long dimensions = config.reader().integer("embeddingDimension", 1);
        if (dimensions == null) {
            throw ConfigReader.missing("embeddingDimension", "how many eigenvectors make up each node's embedding");
        }
        if (dimensions > MOST_DIMENSIONS) {
            throw new InputException("`embeddingDimension` is " + dimensions + ", but must be from 1 to "
                    + MOST_DIMENSIONS + ", and less than the number of nodes.");
        }
        return read(config, dimensions.intValue(), true, 1e-7);
    }

    private static SpectrumRun read(AnalysisConfig config, int count, boolean normalized, double tolerance) {
        return new SpectrumRun(new Spectrum.Options(
                count,
                config.reader().flag("normalized", normalized),
                config.fraction("tolerance", tolerance),
                config.maxIterations(3000),
                config.run().seed()));
    }

    Spectrum spectrum(Analysis analysis) {

        return analysis.withKeptFactor(
                (job, kept) -> Spectrum.of(job, analysis.operator(), kept, options, analysis.call()::claimHeapUpTo));
    }

    Spectrum converged(Analysis analysis) {
        Spectrum spectrum = spectrum(analysis);
        Analysis.requireConverged(spectrum.convergence(), options.maxIterations());
        return spectrum;
    }

    Partition cut(Analysis analysis) {
        requireEnoughNodes(analysis);
        Spectrum swept = spectrum(analysis);
        if (swept.vectors().isEmpty()) {
            return new Partition(swept, null, null);
        }
        Spectrum.Options normalized = new Spectrum.Options(
                options.count(), true, options.tolerance(), options.maxIterations(), options.seed());
        Spectrum cheeger = options.normalized() ? swept : new SpectrumRun(normalized).spectrum(analysis);

        analysis.call().claimHeap((2L * options.count() + 16) * Double.BYTES * analysis.nodeCount(), 0);
        Parts cut = analysis.call()
                .compute(job -> options.count() == 1
                        ? Parts.of(SweepCut.of(
                                job,
                                analysis.operator(),
                                swept.members(),
                                swept.vectors().get(0)))
                        : Parts.of(job, analysis.operator(), swept, options.normalized()));
        // The computed eigenvalue lies above the true one, by less than its residual; a tiny one may be all rounding.
        double least = cheeger.values()[options.count() - 1]
                        * (1 - cheeger.convergence().residual())
                - 2 * Lobpcg.ROUNDING;
        double bound = Math.max(0, least) / 2;
        return new Partition(swept, cut, cheeger.convergence().converged() ? Math.min(bound, cut.conductance()) : null);
    }

    private void requireEnoughNodes(Analysis analysis) {
        long nodes = options.count() == 1
                ? 0
                : analysis.call().compute(job -> Spectrum.largestComponentSize(job, analysis.operator()));
        if (nodes > 1 && nodes <= options.count()) {
            throw new InputException("`partitionCount` is " + (options.count() + 1)
                    + ", but the largest component has only " + nodes + " nodes. Ask for at most that many parts.");
        }
    }

    static @Nullable Double value(Spectrum spectrum, long node) {
        return spectrum.members()[(int) node] ? spectrum.vectors().get(0)[(int) node] : null;
    }

    static double @Nullable [] point(Spectrum spectrum, long node) {
        return spectrum.members()[(int) node]
                ? spectrum.vectors().stream()
                        .mapToDouble(vector -> vector[(int) node])
                        .toArray()
                : null;
    }

    static @Nullable Long side(Partition partition, long node) {
        Parts cut = partition.cut;
        return cut == null || !partition.spectrum.members()[(int) node] ? null : Long.valueOf(cut.sides()[(int) node]);
    }
}
