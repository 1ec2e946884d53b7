package spectral.linalg;

import java.util.Arrays;
import spectral.graph.Job;

/** Leads separate vectors through a Laplacian in blocks of up to four. It keeps the two blocks, so it serves one call at a time. */
public final class Interleaving {
    private Block in = Block.zeros(0, 1);
    private Block out = in;

    /** Overwrites y. */
    public void multiply(Job job, BlockOperator laplacian, double[][] x, double[][] y) {
        for (int first = 0; first < x.length; first += Kernels.QUAD) {
            int end = Math.min(x.length, first + Kernels.QUAD);
            multiplyTogether(job, laplacian, Arrays.copyOfRange(x, first, end), Arrays.copyOfRange(y, first, end));
        }
    }

    private void multiplyTogether(Job job, BlockOperator laplacian, double[][] x, double[][] y) {
        if (x.length == 1) {
            laplacian.multiply(job, Block.of(x[0]), Form.LAPLACIAN, Block.of(y[0]));
            return;
        }
        int width = Block.widthFor(x.length);
        if (in.width() != width) {
            in = Block.zeros(x[0].length, width);
            out = Block.zeros(x[0].length, width);
        }
        job.forEachRange(x[0].length, (from, to) -> {
            for (int column = 0; column < width; column++) {
                // A spare column repeats one, since stale values could be subnormal and slow.
                double[] vector = x[Math.min(column, x.length - 1)];
                for (int node = (int) from; node < (int) to; node++) {
                    in.set(node, column, vector[node]);
                }
            }
        });
        laplacian.multiply(job, in, Form.LAPLACIAN, out);
        job.forEachOnCores(y.length, column -> out.copyColumn(column, y[column]));
    }
}
