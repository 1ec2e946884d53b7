package spectral.ranking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spectral.graph.Job;
import spectral.linalg.Kernels;

/**
 * The rows of a series of questions, computed a few blocks ahead of their reader. So memory does not grow with the
 * number of questions. Each thread takes a block of questions at a time, and those share their passes over the graph.
 */
public final class Answers {
    // Enough for the threads to end at about the same time.
    private static final int BLOCKS_PER_THREAD = 4;
    private static final int HEAP_BYTES_PER_ROW = 48;

    private final Job job;
    private final int count;
    private final IntFunction<SourceWeights> questions;
    private final int width;
    private final List<Measure.Scorer> scorers;
    private List<List<Score>> ready = List.of();
    private int firstReady;

    /** With {@code atOnce} above eight, the ranking and the questions are used on several threads. */
    public Answers(
            Job job, Measure measure, Ranking ranking, int count, IntFunction<SourceWeights> questions, int atOnce) {
        this.job = job;
        this.count = count;
        this.questions = questions;
        width = Integer.highestOneBit(Math.min(Kernels.WIDTH, atOnce));
        scorers = Stream.generate(measure.scorers(job, ranking, count > 1))
                .limit(atOnce / width)
                .toList();
    }

    /** For each of the questions that are answered at once. */
    public static long heapBytesPerQuestion(Measure measure, long rowsEach) {
        return 1 + measure.heapBytesPerQuestion() + BLOCKS_PER_THREAD * HEAP_BYTES_PER_ROW * rowsEach;
    }

    /** Ask in ascending order. */
    public List<Score> of(int question) {
        if (question >= firstReady + ready.size()) {
            answerFrom(question);
        }
        return ready.get(question - firstReady);
    }

    private void answerFrom(int first) {
        int size = Math.min(count - first, BLOCKS_PER_THREAD * scorers.size() * width);
        List<List<Score>> answers = new ArrayList<>(Collections.nCopies(size, List.of()));
        AtomicInteger next = new AtomicInteger();
        Job solving = count > 1 ? job.quiet() : job;
        job.forEach(scorers.size(), thread -> {
            for (int from; (from = next.getAndAdd(width)) < size; ) {
                List<SourceWeights> block = IntStream.range(first + from, first + Math.min(size, from + width))
                        .mapToObj(questions)
                        .toList();
                List<List<Score>> found = scorers.get(thread).answer(solving, block);
                for (int place = 0; place < found.size(); place++) {
                    answers.set(from + place, found.get(place));
                }
            }
        });
        ready = answers;
        firstReady = first;
        job.progress().report("answering", (double) (first + size) / count);
    }
}
