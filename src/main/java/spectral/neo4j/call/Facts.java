package spectral.neo4j.call;

import spectral.api.Internal;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.store.projected.Scan;
import spectral.operator.Shape;

/** What every summary row tells of a call. */
@Internal
public record Facts(Scan scan, Shape shape, long peakBytes, long readMillis, long computeMillis, ConfigReader config) {}
