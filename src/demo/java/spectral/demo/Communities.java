package spectral.demo;

import java.util.Random;
import java.util.stream.IntStream;

/**
 * The generated graph: dense groups joined by cuts that range from a hundred edges down to one. A sparsifier may thin
 * the groups but has to keep the bridges, and the picture shows both.
 */
final class Communities {
    private static final int[] SIZES = {300, 220, 130, 190, 100, 240, 150, 110};
    /** Two groups, and the number of edges between them. */
    private static final int[][] CUTS = {
        {0, 1, 120},
        {0, 3, 40},
        {0, 5, 80},
        {1, 2, 60},
        {2, 3, 3},
        {1, 4, 1},
        {5, 6, 70},
        {0, 6, 6},
        {6, 7, 12},
        {7, 1, 2}
    };

    private static final double DENSITY = 0.9;

    private Communities() {}

    static EdgeList generate(long seed) {
        Random random = new Random(seed);
        IntStream.Builder sources = IntStream.builder();
        IntStream.Builder targets = IntStream.builder();
        int[] first = new int[SIZES.length + 1];
        for (int group = 0; group < SIZES.length; group++) {
            first[group + 1] = first[group] + SIZES[group];
            for (int u = first[group]; u < first[group + 1]; u++) {
                for (int v = first[group]; v < u; v++) {
                    if (random.nextDouble() < DENSITY) {
                        sources.add(u);
                        targets.add(v);
                    }
                }
            }
        }
        for (int[] cut : CUTS) {
            // Each edge of a cut starts at a node of its own, so no pair repeats.
            for (int i = 0; i < cut[2]; i++) {
                sources.add(first[cut[0]] + i);
                targets.add(first[cut[1]] + random.nextInt(SIZES[cut[1]]));
            }
        }
        int[] from = sources.build().toArray();
        double[] weights = random.doubles(from.length, 0.5, 1.5).toArray();
        return EdgeList.numbered(first[SIZES.length], from, targets.build().toArray(), weights);
    }
}
