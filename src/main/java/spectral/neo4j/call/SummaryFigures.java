package spectral.neo4j.call;

import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.store.ProjectedGraph;
import spectral.operator.Shape;

/** What every summary row tells of a call. */
public record SummaryFigures(
        ProjectedGraph input, Shape shape, long peakBytes, long readMillis, long computeMillis, ConfigReader config) {}
