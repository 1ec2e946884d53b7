package spectral.spark;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.graph.Pairs;

/** Numbered edges with true weights, at 16 bytes each, as Spark stores and sends them. Kryo cannot read a record. */
final class EdgeBlock implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int SIZE = 1 << 16;

    private final long[] ends;
    private final double[] weights;

    private EdgeBlock(long[] ends, double[] weights) {
        this.ends = ends;
        this.weights = weights;
    }

    /** Leaves out the items of weight 0. */
    static <T> Iterator<EdgeBlock> pack(Iterator<T> items, ToLongFunction<T> ends, ToDoubleFunction<T> weights) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return items.hasNext();
            }

            @Override
            public EdgeBlock next() {
                LongArrayList pairs = new LongArrayList();
                DoubleArrayList values = new DoubleArrayList();
                while (pairs.size() < SIZE && items.hasNext()) {
                    T item = items.next();
                    double weight = weights.applyAsDouble(item);
                    if (weight > 0) {
                        pairs.add(ends.applyAsLong(item));
                        values.add(weight);
                    }
                }
                return new EdgeBlock(pairs.toLongArray(), values.toDoubleArray());
            }
        };
    }

    static List<EdgeBlock> of(Graph graph) {
        List<EdgeBlock> blocks = new ArrayList<>();
        pack(
                        LongStream.range(0, graph.edgeCount()).iterator(),
                        edge -> Pairs.of(graph.source(edge), graph.targets().get(edge)),
                        edge -> graph.expressibleWeight(graph.weights().get(edge)))
                .forEachRemaining(blocks::add);
        return blocks;
    }

    /** Good for one pass. */
    static EdgeStream stream(Iterator<EdgeBlock> blocks) {
        return (job, edges) -> blocks.forEachRemaining(block -> {
            job.progress().stopIfCancelled();
            block.forEach(edges);
        });
    }

    void forEach(Graph.Edges edges) {
        for (int edge = 0; edge < ends.length; edge++) {
            edges.visit(Pairs.first(ends[edge]), Pairs.second(ends[edge]), weights[edge]);
        }
    }
}
