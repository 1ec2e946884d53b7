package spectral.demo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The mean push on each point from all points, falling as 1 / distance, by Barnes and Hut's tree in O(n log n). */
final class Repulsion {
    /** Keeps the push between two points in one place finite. */
    private static final double SOFTENING = 1e-5;

    private record Cell(double x, double y, int count, double squaredSize, Cell[] parts) {}

    private Repulsion() {}

    /** The forces along x, then those along y. */
    static double[][] on(double[] x, double[] y) {
        Cell root = cell(IntStream.range(0, x.length).toArray(), x, y);
        double[][] forces = new double[2][x.length];
        IntStream.range(0, x.length).parallel().forEach(point -> {
            double[] force = new double[2];
            add(root, x[point], y[point], force);
            forces[0][point] = force[0] / x.length;
            forces[1][point] = force[1] / x.length;
        });
        return forces;
    }

    private static Cell cell(int[] points, double[] x, double[] y) {
        double meanX = 0;
        double meanY = 0;
        for (int point : points) {
            meanX += x[point] / points.length;
            meanY += y[point] / points.length;
        }
        int[][] quadrants = new int[4][points.length];
        int[] counts = new int[4];
        double reach = 0;
        for (int point : points) {
            int quadrant = (x[point] < meanX ? 0 : 1) + (y[point] < meanY ? 0 : 2);
            quadrants[quadrant][counts[quadrant]++] = point;
            reach = Math.max(reach, Math.max(Math.abs(x[point] - meanX), Math.abs(y[point] - meanY)));
        }
        List<Cell> parts = new ArrayList<>(4);
        for (int quadrant = 0; quadrant < 4; quadrant++) {
            if (counts[quadrant] > 0 && counts[quadrant] < points.length) {
                parts.add(cell(Arrays.copyOf(quadrants[quadrant], counts[quadrant]), x, y));
            }
        }
        return new Cell(meanX, meanY, points.length, 4 * reach * reach, parts.toArray(Cell[]::new));
    }

    private static void add(Cell cell, double x, double y, double[] force) {
        double dx = x - cell.x();
        double dy = y - cell.y();
        double square = dx * dx + dy * dy + SOFTENING;
        if (cell.parts().length == 0 || cell.squaredSize() < square) {
            force[0] += cell.count() * dx / square;
            force[1] += cell.count() * dy / square;
        } else {
            for (Cell part : cell.parts()) {
                add(part, x, y, force);
            }
        }
    }
}
