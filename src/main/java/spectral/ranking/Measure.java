package spectral.ranking;

import java.util.List;
import java.util.function.Supplier;
import spectral.graph.Job;

/** A way to score a graph's nodes for some sources, which are together called a question. */
public interface Measure {
    /** What one question needs: a diffusion's vectors, the degrees and what an operator keeps. */
    long HEAP_BYTES_PER_NODE = 20L * Double.BYTES;

    /** One thread's means to answer. */
    interface Scorer {
        /** The rows of each of up to eight questions, best first. */
        List<List<Score>> answer(Job job, List<SourceWeights> questions);
    }

    /** Gives one for each thread. What they share lives in the job's arena, and may be more if there are {@code many} questions. */
    Supplier<Scorer> scorers(Job job, Ranking ranking, boolean many);

    /** For each further question that is answered at the same time. */
    long heapBytesPerQuestion();
}
