package spectral.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import spectral.graph.Job;
import spectral.graph.Partitions;
import spectral.linalg.Block;
import spectral.linalg.Form;
import spectral.linalg.Kernels;
import spectral.linalg.SymmetricEigenpairs;
import spectral.linalg.Vectors;
import spectral.operator.GraphOperator;

/**
 * A spectrum's nodes in as many parts as there are eigenvectors with the constant one, by the pivoted QR of Damle,
 * Minden and Ying. It picks one node for each part, turns the eigenvectors towards those, and gives each node the part
 * that it then lies most along. It has no random start, and proves nothing about the cut. For k parts it takes O(n·k²)
 * time, and a second set of vectors on the heap.
 *
 * @param sides each member's part, numbered by the parts' lowest nodes
 * @param conductance the worst part's cut over its own sum of degrees
 * @param cutWeight all the weight between parts
 */
public record Parts(int[] sides, double conductance, double cutWeight) {
    // Of two nodes this close the lower is the pivot, so that rounding does not choose.
    private static final double TIE = 1e-6;

    public static Parts of(Job job, GraphOperator graph, Spectrum spectrum, boolean normalized) {
        double[] degrees = graph.degrees();
        int[] members = IntStream.range(0, degrees.length)
                .filter(node -> spectrum.members()[node])
                .toArray();
        double[][] points = points(spectrum, members, node -> normalized ? degrees[node] : 1);
        int[] pivots = pivots(job, points);
        double[][] axes = nearestOrthonormal(
                Arrays.stream(pivots).mapToObj(pivot -> points[pivot]).toArray(double[][]::new));
        int[] parts = new int[members.length];
        job.forEachRange(
                parts.length,
                (from, to) ->
                        IntStream.range((int) from, (int) to).forEach(i -> parts[i] = mostAlong(points[i], axes)));
        // So that no part is empty.
        IntStream.range(0, pivots.length).forEach(part -> parts[pivots[part]] = part);
        Partitions.renumber(parts);

        int[] sides = new int[degrees.length];
        double[] volumes = new double[pivots.length];
        for (int i = 0; i < members.length; i++) {
            sides[members[i]] = parts[i];
            volumes[parts[i]] += degrees[members[i]];
        }
        double[] cuts = cuts(job, graph, members, parts, pivots.length);
        return new Parts(
                sides,
                IntStream.range(0, cuts.length)
                        .mapToDouble(part -> cuts[part] / volumes[part])
                        .max()
                        .orElseThrow(),
                Math.scalb(Arrays.stream(cuts).sum() / 2, graph.unitExponent()));
    }

    public static Parts of(SweepCut cut) {
        return new Parts(
                IntStream.range(0, cut.upperSide().length)
                        .map(node -> cut.upperSide()[node] ? 1 : 0)
                        .toArray(),
                cut.conductance(),
                cut.cutWeight());
    }

    /** Each member's entries of the constant vector and the others, all of one length under the masses. */
    private static double[][] points(Spectrum spectrum, int[] members, IntToDoubleFunction masses) {
        double[][] points = new double[members.length][spectrum.vectors().size() + 1];
        double total = Arrays.stream(members).mapToDouble(masses).sum();
        for (int axis = 0; axis < points[0].length; axis++) {
            double[] vector = axis == 0 ? null : spectrum.vectors().get(axis - 1);
            double length = vector == null
                    ? 1
                    : Math.sqrt(Arrays.stream(members)
                            .mapToDouble(node -> masses.applyAsDouble(node) / total * vector[node] * vector[node])
                            .sum());
            for (int i = 0; i < members.length; i++) {
                points[i][axis] = vector == null ? 1 : vector[members[i]] / length;
            }
        }
        return points;
    }

    /** Each is the point that lies furthest from the span of those before it. */
    private static int[] pivots(Job job, double[][] points) {
        double[] left = Arrays.stream(points)
                .mapToDouble(point -> Vectors.dot(point, point))
                .toArray();
        List<double[]> span = new ArrayList<>();
        int[] pivots = new int[points[0].length];
        for (int turn = 0; turn < pivots.length; turn++) {
            double furthest = Arrays.stream(left).max().orElseThrow();
            pivots[turn] = IntStream.range(0, left.length)
                    .filter(i -> left[i] >= furthest - TIE * Math.abs(furthest))
                    .findFirst()
                    .orElseThrow();
            double[] direction = points[pivots[turn]].clone();
            span.forEach(earlier -> Vectors.addScaled(direction, -Vectors.dot(direction, earlier), earlier));
            Vectors.divide(direction, Math.max(Double.MIN_NORMAL, Math.sqrt(Vectors.dot(direction, direction))));
            span.add(direction);
            job.forEachRange(
                    left.length,
                    (from, to) -> IntStream.range((int) from, (int) to)
                            .forEach(i -> left[i] -= Math.pow(Vectors.dot(points[i], direction), 2)));
            left[pivots[turn]] = Double.NEGATIVE_INFINITY;
        }
        return pivots;
    }

    /** The polar factor, (C·Cᵀ)^(−1/2)·C. */
    private static double[][] nearestOrthonormal(double[][] rows) {
        SymmetricEigenpairs gram = SymmetricEigenpairs.of(Arrays.stream(rows)
                .map(row -> Arrays.stream(rows)
                        .mapToDouble(other -> Vectors.dot(row, other))
                        .toArray())
                .toArray(double[][]::new));
        double[][] axes = new double[rows.length][rows.length];
        for (int k = 0; k < rows.length; k++) {
            double[] left = gram.vectors()[k];
            double[] right = new double[rows.length];
            IntStream.range(0, rows.length).forEach(i -> Vectors.addScaled(right, left[i], rows[i]));
            Vectors.divide(right, Math.max(Double.MIN_NORMAL, Math.sqrt(Vectors.dot(right, right))));
            IntStream.range(0, rows.length).forEach(i -> Vectors.addScaled(axes[i], left[i], right));
        }
        return axes;
    }

    private static int mostAlong(double[] point, double[][] axes) {
        int best = 0;
        double most = 0;
        for (int part = 0; part < axes.length; part++) {
            double along = Math.abs(Vectors.dot(point, axes[part]));
            best = along > most ? part : best;
            most = Math.max(most, along);
        }
        return best;
    }

    /** The Laplacian times a part's indicator is, at each node outside it, minus the weight that joins the two. */
    private static double[] cuts(Job job, GraphOperator graph, int[] members, int[] parts, int count) {
        double[] cuts = new double[count];
        Block indicators = Block.zeros(graph.nodeCount(), Kernels.QUAD);
        Block flows = Block.zeros(graph.nodeCount(), Kernels.QUAD);
        for (int first = 0; first < count; first += Kernels.QUAD) {
            for (int i = 0; i < members.length; i++) {
                for (int column = 0; column < Kernels.QUAD; column++) {
                    indicators.set(members[i], column, parts[i] == first + column ? 1 : 0);
                }
            }
            graph.multiply(job, indicators, Form.LAPLACIAN, flows);
            for (int i = 0; i < members.length; i++) {
                for (int part = first; part < Math.min(count, first + Kernels.QUAD); part++) {
                    cuts[part] -= parts[i] == part ? 0 : flows.get(members[i], part - first);
                }
            }
        }
        return cuts;
    }
}
