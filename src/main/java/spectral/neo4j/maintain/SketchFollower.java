package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.sketch.Fingerprint;
import spectral.sketch.GraphSketch;
import spectral.sketch.LiveSample;
import spectral.sketch.SketchDecoder;
import spectral.sketch.SketchFormat;
import spectral.sketch.SketchOptions;

/** A linear sketch, and the sample that follows it from one decode to the next. */
final class SketchFollower implements Follower {
    private final Job job;
    private final double epsilon;
    private final GraphSketch sketch;
    private @Nullable LiveSample sample;

    SketchFollower(Job job, double epsilon, long seed) {
        this.job = job;
        this.epsilon = epsilon;
        sketch = new GraphSketch(job.arena(), SketchOptions.forEpsilon(epsilon, seed));
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        sketch.change(id, source, target, oldWeight, newWeight);
        if (sample != null) {
            sample.change(id, source, target, oldWeight, newWeight);
        }
    }

    @Override
    public Graph sparsifier(Job owner) {
        if (sample != null && sample.isStale()) {
            sample.close();
            sample = null;
        }
        if (sample == null) {
            sketch.compact();
            sample = SketchDecoder.decode(job, sketch, epsilon);
        }
        return sample.sparsifier(owner);
    }

    @Override
    public Audit newAudit() {
        Fingerprint fingerprint = new Fingerprint(sketch.options());
        return new Audit(fingerprint, () -> fingerprint.matches(sketch));
    }

    @Override
    public void write(DataOutput out) throws IOException {
        SketchFormat.write(sketch, out);
    }

    @Override
    public void read(int nodeCount, DataInput in) throws IOException {
        SketchFormat.readInto(job, sketch, nodeCount, in);
    }
}
