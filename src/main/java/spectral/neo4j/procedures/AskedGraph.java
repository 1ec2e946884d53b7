package spectral.neo4j.procedures;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spectral.live.Snapshot;
import spectral.neo4j.call.Call;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.maintain.NodeNumbers;
import spectral.neo4j.maintain.SnapshotSource;
import spectral.neo4j.store.GraphSource;
import spectral.operator.MembershipMatrix;
import spectral.operator.Memberships;
import spectral.operator.WithNeighbourhoods;
import spectral.ranking.Measure;

/**
 * The graph that a question runs on, with the way between its numbers and the user's nodes. A held graph is read in its
 * pages. Any other is projected, and so is a held one whose weights are too extreme for that.
 */
sealed interface AskedGraph {
    int OUTSIDE = Call.OUTSIDE;

    /** {@code needsDegrees} is false for a question that does not use the degrees of the graph's pairs. */
    static AskedGraph open(Call call, GraphSource source, GraphConfig config, boolean needsDegrees) {
        if (source instanceof SnapshotSource held) {
            call.open(source, held.numberLimit() * Measure.HEAP_BYTES_PER_NODE);
            WithNeighbourhoods operator = held.snapshot().operator();
            if (operator != null && (!needsDegrees || operator.isPrecise())) {
                return new Paged(call, held, operator);
            }
        }
        return new Projected(call, source, config);
    }

    Call call();

    WithNeighbourhoods operator();

    /** Of a node of the graph, or {@link #OUTSIDE}. */
    int numberOf(long id);

    /** Its row among the groups of the {@link #memberships}, which may be empty, or {@link #OUTSIDE}. */
    int groupOf(long id);

    /** For the number of a node or of a group. */
    long idOf(int number);

    /** Null for a graph that has no groups. */
    @Nullable
    MembershipMatrix memberships();

    /** What it holds on the heap even after {@link #dropWorkspace}. */
    long restingHeapBytes();

    default void dropWorkspace() {}

    /** A snapshot of a held graph. */
    final class Paged implements AskedGraph {
        private final Call call;
        private final Snapshot snapshot;
        private @Nullable WithNeighbourhoods operator;
        private final NodeNumbers nodes;

        private @Nullable MembershipMatrix memberships;

        private Paged(Call call, SnapshotSource source, WithNeighbourhoods operator) {
            this.call = call;
            this.operator = operator;
            snapshot = source.snapshot();
            nodes = source.nodes();
        }

        @Override
        public Call call() {
            return call;
        }

        @Override
        public WithNeighbourhoods operator() {
            if (operator == null) {
                operator = Objects.requireNonNull(snapshot.operator());
            }
            return operator;
        }

        @Override
        public long restingHeapBytes() {
            return 0;
        }

        @Override
        public void dropWorkspace() {
            operator = null;
        }

        @Override
        public int numberOf(long id) {
            int number = nodes.find(id);
            return snapshot.hasEdgeAt(number) ? number : OUTSIDE;
        }

        @Override
        public int groupOf(long id) {
            int number = nodes.find(id);
            return number >= 0 && number < snapshot.nodeCount() ? number : OUTSIDE;
        }

        @Override
        public long idOf(int number) {
            return nodes.id(number);
        }

        @Override
        public @Nullable MembershipMatrix memberships() {
            if (memberships == null && snapshot.kind().hasGroups()) {
                memberships = snapshot.memberships();
            }
            return memberships;
        }
    }

    /** A graph that the call has read. Its groups are numbered after its nodes. */
    final class Projected implements AskedGraph {
        private final Call call;

        private @Nullable MembershipMatrix memberships;

        Projected(Call call, GraphSource source, GraphConfig config) {
            this.call = call;
            call.read(source, config);
        }

        @Override
        public Call call() {
            return call;
        }

        @Override
        public WithNeighbourhoods operator() {
            return call.operator();
        }

        @Override
        public int numberOf(long id) {
            return Math.max(OUTSIDE, Arrays.binarySearch(call.input().nodeIds(), id));
        }

        @Override
        public int groupOf(long id) {
            int place = Arrays.binarySearch(groupIds(), id);
            return place < 0 ? OUTSIDE : call.nodeCount() + place;
        }

        @Override
        public long idOf(int number) {
            return number < call.nodeCount() ? call.nodeId(number) : groupIds()[number - call.nodeCount()];
        }

        @Override
        public @Nullable MembershipMatrix memberships() {
            Memberships groups = call.input().memberships();
            if (memberships == null && groups != null) {
                memberships = call().compute(groups::matrix);
            }
            return memberships;
        }

        /** The ids, the starts of the rows and the degrees, of the nodes and of the groups. */
        @Override
        public long restingHeapBytes() {
            return 12L * Long.BYTES * (call.nodeCount() + groupIds().length);
        }

        private long[] groupIds() {
            return call.input().membershipIds();
        }
    }
}
