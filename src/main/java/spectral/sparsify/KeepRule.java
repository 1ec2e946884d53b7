package spectral.sparsify;

/**
 * The probability of keeping an edge, from its score.
 *
 * <p>An edge kept with probability p adds variance in proportion to (1 − p)/p times its score. So it is the odds, and not
 * the probability, that follow the score: that spreads the error evenly, and thins sparser regions too. An edge whose loss
 * alone would use up much of ε is certain.
 */
record KeepRule(double rate, double certainFrom) {
    public static KeepRule at(double rate) {
        // A rate gives an ε of about √(2/rate), so this makes a score of ε/2 certain.
        return new KeepRule(rate, Math.max(1, Math.sqrt(rate / 2)));
    }

    /** The rate at which a large complete graph just reaches this ε. */
    public static double rateFor(double epsilon) {
        return 2 / (epsilon * epsilon);
    }

    public double probability(double score) {
        double odds = rate * score;
        return odds < certainFrom ? odds / (1 + odds * (1 - 1 / certainFrom)) : 1;
    }
}
