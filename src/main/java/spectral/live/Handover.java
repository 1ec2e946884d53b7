package spectral.live;

import java.util.function.LongConsumer;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.LongList;
import spectral.sketch.LiveSample;

/** Leads a fresh sample into the graph, node by node. It is in the arena of the job that it was made with. */
final class Handover {
    private final SketchedSigns signs;
    private final Graph decoded;
    // The pairs that the sample took in after its decode.
    private final LongList late;
    private long lateEntered;
    private int nextNode;

    Handover(Job job, LiveSample sample, SketchedSigns signs) {
        this.signs = signs;
        decoded = sample.pairsInOrder(job);
        late = new LongList(job.arena());
        sample.reportTo(pair -> {
            if (sample.keeps(pair)) {
                late.add(pair);
            }
        });
    }

    /** Reports each pair that the next node has in the graph or in the sample. Returns false after the last node. */
    boolean enterNextNode(MatchedSample graph, LongConsumer pairs) {
        if (nextNode == 0) {
            late.sort();
        }
        int node = nextNode++;
        int row = signs.copies() * node;
        graph.forEachPairFrom(node, pair -> pairs.accept(signs.inSketch(pair)));
        for (; lateEntered < late.size() && Pairs.first(late.get(lateEntered)) <= row; lateEntered++) {
            pairs.accept(late.get(lateEntered));
        }
        if (row < decoded.nodeCount()) {
            decoded.forEachEdge(row, row + 1, (low, high, unused) -> pairs.accept(Pairs.of(low, high)));
        } else if (node >= graph.nodeCount() && lateEntered == late.size()) {
            decoded.close();
            late.close();
            return false;
        }
        return true;
    }
}
