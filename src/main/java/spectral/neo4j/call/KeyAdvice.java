package spectral.neo4j.call;

import java.util.function.Function;
import spectral.graph.InputException;
import spectral.graph.Job;

/** Ends an algorithm's refusal with the key that would cure it. */
final class KeyAdvice {
    private KeyAdvice() {}

    static <T> T run(Function<Job, T> algorithm, Job part) {
        try {
            return algorithm.apply(part);
        } catch (InputException refused) {
            InputException.Parameter parameter = refused.parameter();
            if (parameter == null) {
                throw refused;
            }
            String key =
                    switch (parameter) {
                        case EDGE_LIMIT -> "maxRelationships";
                        case DIMENSION -> "embeddingDimension";
                        case DIAGONAL -> "diagonalProperty";
                        case METHOD -> "method";
                    };
            throw new InputException(refused.getMessage() + " The key for that is `" + key + "`.");
        }
    }
}
