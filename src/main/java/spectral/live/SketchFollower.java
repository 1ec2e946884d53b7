package spectral.live;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.memory.OverBudgetException;
import spectral.sketch.Density;
import spectral.sketch.EdgeUpdates;
import spectral.sketch.Fingerprint;
import spectral.sketch.Fitness;
import spectral.sketch.FreezableSketch;
import spectral.sketch.GraphSketch;
import spectral.sketch.LiveSample;
import spectral.sketch.SketchDecoder;
import spectral.sketch.SketchFormat;
import spectral.sketch.SketchOptions;

/**
 * A linear sketch, and the sample that follows it from one decode to the next.
 *
 * <p>A decode runs on a thread of its own, on the frozen sketch, while the old sample takes the changes. The new sample
 * catches up on them, and then enters the graph, each a little a round. Both have the same thresholds, so they mostly agree, and
 * any mixture of their pairs is a fair sample too.
 */
final class SketchFollower implements Follower {
    // Each takes a few milliseconds.
    private static final int NODES_PER_ROUND = 1000;
    private static final int WRITES_PER_ROUND = 200;
    private static final int NODES_PER_SETTLING = 20;
    private static final int CHANGES_PER_ROUND = 1000;
    // After so many changes at once, repairing the sample would write edges that the next decode takes back.
    private static final double SHARE_TO_DECODE_FIRST = 0.25;

    private final Job job;
    private final SketchedSigns signs;
    private final EdgeUpdates lifted;
    private final double epsilon;
    private final GraphSketch settled;
    private final FreezableSketch sketch;
    private final ChangedPairs changed;
    private final Redraw<Decoded> decoding;
    private int level;
    private int levelOfSample;
    private @Nullable Decoded current;
    private int levelOfDecoding;
    private Fitness fitness = Fitness.GOOD;
    private @Nullable Handover entering;
    private boolean entersAtOnce;
    private long changes;
    private long changesWhenPrepared;
    // A checkpoint does not hold this count, so it may be too low.
    private long relationships;
    private long trusted = -1;

    private record Decoded(Job scope, LiveSample sample, Handover handover) {}

    SketchFollower(Job job, SketchedSigns signs, double epsilon, long seed, int level, Runnable wake) {
        this.job = job;
        this.signs = signs;
        lifted = signs.lift(this::changeInSketch);
        this.epsilon = epsilon;
        this.level = level;
        decoding = new Redraw<>("spectral-decode", job, wake);
        SketchOptions options = SketchOptions.forEpsilon(epsilon, seed);
        settled = signs == SketchedSigns.NONE
                ? new GraphSketch(job.arena(), options)
                : GraphSketch.ofCover(job.arena(), options);
        sketch = new FreezableSketch(job.arena(), settled);
        changed = new ChangedPairs(job);
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        lifted.change(id, source, target, oldWeight, newWeight);
        changes++;
        relationships += (newWeight == 0 ? 0 : 1) - (oldWeight == 0 ? 0 : 1);
    }

    @Override
    public boolean prepare(boolean free) {
        boolean hadSample = current != null;
        long decodedChanges = isDecoding() ? decoding.changes() : -1;
        if (decoding.state() == Redraw.State.DONE) {
            catchUp();
        }
        boolean sweeping = hadSample && isSweeping(changes - changesWhenPrepared);
        changesWhenPrepared = changes;
        if (current != null && !sweeping) {
            fitness = !hadSample && decodedChanges == changes ? Fitness.GOOD : current.sample.mend(sketch);
        }
        // A sample that has only just come is shown in any case, or a graph that grows fast would never have one.
        if (current == null || sweeping || (hadSample && fitness == Fitness.OVERGROWN)) {
            beginInPlaceOfSample();
            return false;
        }
        boolean urgent = isUnfit() || isRaiseDue();
        trusted = urgent ? trusted : changes;
        if (!isDecoding() && (urgent || (free && isWorthADecode()))) {
            begin(urgent, decode());
        }
        return true;
    }

    @Override
    public void reportTo(MatchedSample graph, MatchedSample.Differences differences) {
        Decoded source = Objects.requireNonNull(current);
        int[] written = {0};
        MatchedSample.Differences counted = (pair, before) -> {
            written[0]++;
            differences.changed(pair, before);
        };
        int entered = 0;
        do {
            for (int end = entered + NODES_PER_SETTLING;
                    entering != null && (entersAtOnce || entered < end);
                    entered++) {
                entering = entering.enterNextNode(graph, changed) ? entering : null;
            }
            changed.drainInto(pair -> {
                if (signs.inGraph(pair) != SketchedSigns.NO_PAIR) {
                    source.sample.weigh(
                            pair, (same, certain, sampled) -> graph.set(signs.inGraph(pair), certain, sampled));
                }
            });
            graph.settle(node -> sketch.degree(signs.copies() * node), counted);
        } while (entering != null && entered < NODES_PER_ROUND && written[0] < WRITES_PER_ROUND);
    }

    @Override
    public long changes() {
        return changes;
    }

    @Override
    public long trustedChanges() {
        return trusted;
    }

    @Override
    public long decodes() {
        return decoding.count();
    }

    @Override
    public boolean hasWork() {
        return entering != null || (isDecoding() ? decoding.state() == Redraw.State.DONE : isRaiseDue());
    }

    @Override
    public boolean isRedrawing() {
        return isDecoding() || entering != null;
    }

    @Override
    public boolean changeLevel(int newLevel) {
        level = newLevel;
        decoding.tryAgain();
        trusted = level > levelOfSample ? -1 : trusted;
        return true;
    }

    @Override
    public Audit newAudit() {
        Fingerprint fingerprint = new Fingerprint(settled.options());
        return new Audit(signs.lift(fingerprint), () -> {
            abandonDecoding();
            return fingerprint.matches(settled);
        });
    }

    @Override
    public void write(DataOutput out) throws IOException {
        abandonDecoding();
        SketchFormat.write(settled, out);
    }

    @Override
    public void read(int nodeCount, DataInput in) throws IOException {
        SketchFormat.readInto(job, settled, signs.copies() * nodeCount, in);
    }

    @Override
    public void close() {
        decoding.close();
    }

    private void changeInSketch(long id, int source, int target, double oldWeight, double newWeight) {
        sketch.change(id, source, target, oldWeight, newWeight);
        if (current != null) {
            current.sample.change(id, source, target, oldWeight, newWeight);
        }
    }

    private boolean isSweeping(long changesAtOnce) {
        return current != null
                && changesAtOnce > Math.max(SHARE_TO_DECODE_FIRST * relationships, current.sample.size());
    }

    private boolean isWorthADecode() {
        return (fitness == Fitness.WORN || level > levelOfSample) && entering == null && decoding.hasCredit();
    }

    private boolean isDecoding() {
        return decoding.state() != Redraw.State.IDLE;
    }

    private boolean isRaiseDue() {
        return level > levelOfSample && !decoding.isShortOfMemory();
    }

    private boolean isUnfit() {
        return fitness == Fitness.UNSAFE || fitness == Fitness.OVERGROWN;
    }

    private void beginInPlaceOfSample() {
        if (current == null && isDecoding()) {
            return;
        }
        abandonDecoding();
        Function<Job, Decoded> decode = decode();
        if (current != null) {
            current.scope.close();
            current = null;
        }
        begin(true, decode);
    }

    private void begin(boolean urgent, Function<Job, Decoded> decode) {
        if (urgent) {
            settled.compact();
        }
        sketch.freeze();
        levelOfDecoding = level;
        decoding.begin(urgent, changes, decode);
    }

    private Function<Job, Decoded> decode() {
        Density density = Density.of(epsilon, level);
        LiveSample last = current != null && level == levelOfSample ? current.sample : null;
        return scope -> {
            LiveSample sample = SketchDecoder.decode(scope, settled, density, last);
            return new Decoded(scope, sample, new Handover(scope, sample, signs));
        };
    }

    /** Faster than changes come, and at once if the old sample is not trusted. */
    private void catchUp() {
        Decoded fresh;
        try {
            fresh = decoding.result();
        } catch (OverBudgetException noRoom) {
            if (current == null || isUnfit()) {
                throw noRoom;
            }
            abandonDecoding();
            decoding.giveUpForMemory();
            return;
        }
        boolean urgent = current == null || (trusted < changes && (isUnfit() || levelOfDecoding > levelOfSample));
        if (!urgent && sketch.thawSome(CHANGES_PER_ROUND + 2 * (changes - changesWhenPrepared), fresh.sample)) {
            fresh.sample.mend();
            return;
        }
        long decodedChanges = decoding.changes();
        decoding.take();
        sketch.thaw(fresh.sample);
        if (current != null || decodedChanges != changes) {
            fresh.sample.mend();
        }
        adopt(fresh, levelOfDecoding, urgent);
        trusted = level > levelOfDecoding ? trusted : Math.max(trusted, decodedChanges);
    }

    private void adopt(Decoded fresh, int itsLevel, boolean atOnce) {
        if (current != null) {
            current.scope.close();
        }
        current = fresh;
        levelOfSample = itsLevel;
        fresh.sample.reportTo(changed);
        entering = fresh.handover;
        entersAtOnce = atOnce;
    }

    private void abandonDecoding() {
        if (isDecoding()) {
            decoding.abandon();
            sketch.thaw((id, source, target, oldWeight, newWeight) -> {});
        }
    }
}
