package spectral.bundle;

import spectral.graph.Hashing;
import spectral.graph.Pairs;

/**
 * What relationships add to a pair of nodes. Those whose weights have one binary exponent add up in fixed point, so a
 * delete undoes its insert exactly, whatever came between.
 *
 * @param pair the lower end and the higher end
 * @param amount the weight in units of 2 to the power of (exponent − 36), negative for a delete
 */
record WeightPart(long pair, int exponent, long amount) {
    static final int FRACTION_BITS = 36;
    static final int LOWEST_EXPONENT = -1074;

    static WeightPart of(int source, int target, double weight) {
        double size = Math.abs(weight);
        if (source == target || (source | target) < 0 || !(size > 0 && Double.isFinite(size))) {
            throw new IllegalArgumentException("Not an edge: " + source + " to " + target + " weighing " + weight);
        }
        int exponent = size < Double.MIN_NORMAL ? Math.getExponent(size * 0x1p64) - 64 : Math.getExponent(size);
        long pair = Pairs.of(Math.min(source, target), Math.max(source, target));
        return new WeightPart(pair, exponent, (long) Math.scalb(weight, FRACTION_BITS - exponent));
    }

    int low() {
        return Pairs.first(pair);
    }

    int high() {
        return Pairs.second(pair);
    }

    double weight() {
        return Math.scalb((double) amount, exponent - FRACTION_BITS);
    }

    /** Rises by 4 when the weight doubles. */
    int grade() {
        int top = Long.SIZE - 1 - Long.numberOfLeadingZeros(amount);
        return 4 * (exponent - FRACTION_BITS + top) + (int) ((amount >>> (top - 2)) & 3);
    }

    /** Weights from 4ˡ up to 4ˡ⁺¹ are of level l. */
    int level() {
        return Math.floorDiv(grade(), 8);
    }

    /** Random bits that do not depend on the amount. */
    long randomBits(long seed) {
        return Hashing.hash(Hashing.hash(seed, exponent), pair);
    }
}
