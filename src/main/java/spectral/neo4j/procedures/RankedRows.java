package spectral.neo4j.procedures;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.Block;
import spectral.linalg.Kernels;
import spectral.memory.LongList;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.RowBlocks;
import spectral.neo4j.call.StoredNodes;
import spectral.neo4j.config.QuestionConfig;
import spectral.ranking.Answers;
import spectral.ranking.Measure;
import spectral.ranking.Ranking;
import spectral.ranking.Score;

/** The answers to a call's questions, a block at a time. A block's rows wait off-heap, at 24 bytes each. */
final class RankedRows implements RowBlocks<RankingProcedures.RankedRow> {
    private static final int WORDS = 3;
    // Threads need every node's filter decided first, which takes about as long as one question for so many nodes.
    private static final int NODES_PER_QUESTION = 1000;

    private final AskedGraph graph;
    private final Call call;
    private final QuestionConfig asked;
    private final Function<AskedGraph, Measure> measures;
    private final Questions questions;
    private final RowFilter filter;
    // For each row its question and its node, its score and its error.
    private LongList rows;
    private Job workspace;
    private volatile @Nullable Answers answers;
    private long heapBytes;
    private int answered;

    RankedRows(AskedGraph graph, Questions questions, QuestionConfig asked, Function<AskedGraph, Measure> measures) {
        this.graph = graph;
        this.asked = asked;
        this.measures = measures;
        call = graph.call();
        this.questions = questions;
        // A graph that does not suit the measure is refused even if nothing is asked.
        Objects.requireNonNull(measures.apply(graph));
        filter = new RowFilter(graph, asked);
        rows = new LongList(call.job().arena());
        workspace = call.job().scope();
        answered = filter.allowsNone()
                        || (questions.count() == 1 && questions.weights(0).isEmpty())
                ? questions.count()
                : 0;
    }

    @Override
    public long computeNext() {
        rows.close();
        rows = new LongList(call.job().arena());
        if (hasMore()) {
            // It may have been taken back.
            call.claimHeap(heapBytes, 0);
            Answers known = answers;
            for (List<Score> found : (known == null ? prepare() : known).from(answered)) {
                for (Score row : found) {
                    rows.add(Pairs.of(answered, row.node()));
                    rows.add(Double.doubleToRawLongBits(row.score()));
                    rows.add(Double.doubleToRawLongBits(row.error()));
                }
                answered++;
            }
        }
        return rows.size() / WORDS;
    }

    @Override
    public boolean hasMore() {
        return answered < questions.count();
    }

    @Override
    public RankingProcedures.@Nullable RankedRow row(long index) {
        StoredNodes nodes = call.nodes();
        long id = graph.idOf(node(index));
        Long sourceId = questions.sourceId(question(index));
        if (nodes.isGone(id) || (sourceId != null && nodes.isGone(sourceId))) {
            return null;
        }
        return new RankingProcedures.RankedRow(
                nodes.find(id),
                id,
                score(index),
                Double.longBitsToDouble(rows.get(WORDS * index + 2)),
                call.lagMillis(),
                sourceId == null ? null : nodes.find(sourceId),
                sourceId);
    }

    int question(long index) {
        return Pairs.first(rows.get(WORDS * index));
    }

    int node(long index) {
        return Pairs.second(rows.get(WORDS * index));
    }

    double score(long index) {
        return Double.longBitsToDouble(rows.get(WORDS * index + 1));
    }

    /** With the sources, and a byte a node for the filter. */
    @Override
    public long restingHeapBytes() {
        return graph.restingHeapBytes()
                + (long) Long.BYTES * questions.count()
                + graph.operator().nodeCount();
    }

    @Override
    public void dropWorkspace() {
        answers = null;
        graph.dropWorkspace();
    }

    private Answers prepare() {
        Measure measure = measures.apply(graph);
        int atOnce = claimQuestionsAtOnce(measure);
        if (atOnce > Kernels.WIDTH) {
            filter.decideAll();
        }
        Ranking ranking = new Ranking(asked.topK(), asked.penalty(), filter, graph::idOf, asked.targetNodes() != null);
        workspace.close();
        workspace = call.job().scope();
        Answers fresh = call.compute(job -> new Answers(
                new Job(workspace.arena(), job.workers(), job.progress()),
                measure,
                ranking,
                questions.count(),
                questions::weights,
                atOnce));
        answers = fresh;
        return fresh;
    }

    /** A block for each thread, or what fits into half of the free heap. */
    private int claimQuestionsAtOnce(Measure measure) {
        int count = questions.count();
        int nodes = graph.operator().nodeCount();
        int blocks = count < nodes / NODES_PER_QUESTION ? 1 : (count + Kernels.WIDTH - 1) / Kernels.WIDTH;
        int wanted = Math.min(blocks, call.job().workers().threads()) * Block.widthFor(Math.min(count, Kernels.WIDTH));
        long bytes = Answers.heapBytesPerQuestion(measure, Math.min(asked.topK(), nodes));
        int atOnce = (int) Math.max(1, Math.min(wanted, call.heap().room() / 2 / bytes));
        // What the nodes have claimed covers the vectors of one question.
        heapBytes = atOnce * bytes - measure.heapBytesPerQuestion();
        call.claimHeap(heapBytes, 0);
        return atOnce;
    }
}
