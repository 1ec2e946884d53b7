package spectral.operator;

import java.util.function.DoubleSupplier;

/** How the weights a between members and groups make the weight of two members. */
public enum Similarity {
    /** Σ a·a over their shared groups. */
    COUNT,
    /** The same, over both members' Euclidean lengths. */
    COSINE,
    /** Each group's term over its number of members less one. */
    NEWMAN;

    /** A pair weighs the sum of its members' products, once each weight a is divided by this and by {@link #groupDivisor}. */
    public double memberDivisor(DoubleSupplier length) {
        return this == COSINE ? length.getAsDouble() : 1;
    }

    public double groupDivisor(long members) {
        return this == NEWMAN ? Math.sqrt((double) Math.max(1, members - 1)) : 1;
    }
}
