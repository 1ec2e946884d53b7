package spectral.linalg;

import spectral.graph.Job;

/**
 * A polynomial that stays within ±1 on the eigenvalues from {@code cut} to {@code top}, and rises as steeply as any can
 * below them. Its degree is odd, so that an eigenvalue above {@code top} goes to the unwanted end.
 */
record ChebyshevFilter(double cut, double top, int degree) {
    // The lowest eigenvalues then cost those near the cut at most so much of their precision.
    private static final double MOST_GAIN = 1000;

    /** Of at most that degree. */
    static ChebyshevFilter of(double cut, double top, double mostDegree) {
        if (!(cut < 0.9 * top)) {
            return new ChebyshevFilter(0, top, 1);
        }
        double degree = Math.min(mostDegree, acosh(MOST_GAIN) / acosh((top + cut) / (top - cut)));
        return new ChebyshevFilter(cut, top, 2 * (int) Math.max(0, (degree - 1) / 2) + 1);
    }

    /** The eigenvalue at which it has this value; at most the cut, unless it is a straight line. */
    double inverse(double value) {
        double point = degree == 1 ? value : Math.cosh(acosh(Math.max(1, value)) / degree);
        return (top + cut) / 2 - point * (top - cut) / 2;
    }

    /** Applies it to M⁻¹·L, and returns the one of the two blocks that holds the result. */
    Block apply(Job job, BlockOperator laplacian, double[] inverseMasses, Block x, Block spare) {
        Block current = x;
        Block previous = spare;
        for (int step = 0; step < degree; step++) {
            double twice = (step == 0 ? 1 : 2) / (top - cut);
            laplacian.multiply(
                    job,
                    current,
                    new Form(-2 * twice, inverseMasses, twice * (top + cut), null, step == 0 ? 0 : -1),
                    previous);
            Block next = previous;
            previous = current;
            current = next;
        }
        return current;
    }

    private static double acosh(double x) {
        return Math.log(x + Math.sqrt(x * x - 1));
    }
}
