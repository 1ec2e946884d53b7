package spectral.neo4j.procedures.ranking;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import spectral.neo4j.call.Analysis;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.CallContext;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.maintain.follow.NodeNumbers;
import spectral.neo4j.maintain.follow.SnapshotSource;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.projected.ProjectedGroups;
import spectral.neo4j.store.projected.Scan;
import spectral.operator.MembershipMatrix;
import spectral.operator.WithNeighbourhoods;
import spectral.ranking.Measure;
import spectral.snapshot.Snapshot;

/**
 * The graph that a question runs on, with the way between its numbers and the user's nodes. A held graph is read in its
 * pages. Any other is projected, and so is a held one whose weights are too extreme for that.
 */
sealed interface AskedGraph extends AutoCloseable {
    int OUTSIDE = Analysis.OUTSIDE;

    /** {@code needsDegrees} is false for a question that does not use the degrees of the graph's pairs. */
    static AskedGraph open(CallContext context, String name, AnalysisConfig config, boolean needsDegrees) {
        GraphSource source = context.source(config.graph());
        Paged paged = source instanceof SnapshotSource held
                ? Paged.open(new Call(context, name, config.run()), held, needsDegrees)
                : null;
        return paged != null ? paged : new Projected(new Analysis(context, name, config, () -> source), source);
    }

    Call call();

    WithNeighbourhoods operator();

    /** Says where the nodes come from. */
    Scan input();

    /** Of a node of the graph, or {@link #OUTSIDE}. */
    int numberOf(long id);

    /** Its row among the groups of the {@link #memberships}, which may be empty, or {@link #OUTSIDE}. */
    int groupOf(long id);

    /** For the number of a node or of a group. */
    long idOf(int number);

    /** Null for a graph that has no groups. */
    @Nullable
    MembershipMatrix memberships();

    /** The age of the oldest commit that a held graph lacks. */
    long lagMillis();

    @Override
    default void close() {
        call().close();
    }

    /** A snapshot of a held graph. */
    final class Paged implements AskedGraph {
        private final Call call;
        private final Snapshot snapshot;
        private final WithNeighbourhoods operator;
        private final NodeNumbers nodes;
        private final long lagMillis;
        private @Nullable MembershipMatrix memberships;

        private Paged(Call call, SnapshotSource source, WithNeighbourhoods operator) {
            this.call = call;
            this.operator = operator;
            snapshot = source.snapshot();
            nodes = source.nodes();
            lagMillis = source.lagMillis();
        }

        /** Closes the call unless it returns a graph. */
        static @Nullable Paged open(Call call, SnapshotSource source, boolean needsDegrees) {
            Paged graph = null;
            try {
                call.hold(source, Measure.HEAP_BYTES_PER_NODE);
                WithNeighbourhoods operator = source.snapshot().operator();
                graph = operator != null && (!needsDegrees || operator.isPrecise())
                        ? new Paged(call, source, operator)
                        : null;
                return graph;
            } finally {
                if (graph == null) {
                    call.close();
                }
            }
        }

        @Override
        public Call call() {
            return call;
        }

        @Override
        public WithNeighbourhoods operator() {
            return operator;
        }

        @Override
        public Scan input() {
            return new Scan(new long[0], 0, 0, null);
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

        @Override
        public long lagMillis() {
            return lagMillis;
        }
    }

    /** A graph that the call has read. Its groups are numbered after its nodes. */
    final class Projected implements AskedGraph {
        private final Analysis analysis;
        private final long lagMillis;
        private @Nullable MembershipMatrix memberships;

        Projected(Analysis analysis, GraphSource source) {
            this.analysis = analysis;
            lagMillis = source instanceof SnapshotSource held ? held.lagMillis() : 0;
        }

        @Override
        public Call call() {
            return analysis.call();
        }

        @Override
        public WithNeighbourhoods operator() {
            return analysis.operator();
        }

        @Override
        public Scan input() {
            return analysis.input();
        }

        @Override
        public int numberOf(long id) {
            return Math.max(OUTSIDE, Arrays.binarySearch(input().nodeIds(), id));
        }

        @Override
        public int groupOf(long id) {
            int place = Arrays.binarySearch(groupIds(), id);
            return place < 0 ? OUTSIDE : analysis.nodeCount() + place;
        }

        @Override
        public long idOf(int number) {
            return number < analysis.nodeCount() ? analysis.nodeId(number) : groupIds()[number - analysis.nodeCount()];
        }

        @Override
        public @Nullable MembershipMatrix memberships() {
            ProjectedGroups groups = analysis.groups();
            if (memberships == null && groups != null) {
                memberships = call().compute(groups.memberships()::matrix);
            }
            return memberships;
        }

        @Override
        public long lagMillis() {
            return lagMillis;
        }

        /** By number. */
        long[] allIds() {
            return LongStream.concat(Arrays.stream(input().nodeIds()), Arrays.stream(groupIds()))
                    .toArray();
        }

        private long[] groupIds() {
            ProjectedGroups groups = analysis.groups();
            return groups == null ? new long[0] : groups.nodeIds();
        }
    }
}
