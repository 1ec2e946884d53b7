package spectral.ranking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import spectral.graph.Job;
import spectral.linalg.Kernels;

/**
 * The rows of a series of questions, computed a few blocks at a time. So memory does not grow with the
 * number of questions. Each thread takes a block of questions at a time, and those share their passes over the graph.
 */
public final class Answers {
    // Enough for the threads to end at about the same time.
    private static final int BLOCKS_PER_THREAD = 4;
    private static final int HEAP_BYTES_PER_ROW = 48;
    // Only the questions that are answered at once have heap claimed for them.
    private static final int MOST_SOURCES_WAITING = 1 << 17;
    private static final int MOST_ROWS_FOR_SEVERAL_BLOCKS = 10_000;

    private final Job job;
    private final int count;
    private final IntFunction<SourceWeights> questions;
    private final int width;
    private final int blocksPerThread;
    private final List<Measure.Scorer> scorers;

    /** With {@code atOnce} above eight, the ranking is used on several threads. */
    public Answers(
            Job job, Measure measure, Ranking ranking, int count, IntFunction<SourceWeights> questions, int atOnce) {
        this.job = job;
        this.count = count;
        this.questions = questions;
        width = Integer.highestOneBit(Math.min(Kernels.WIDTH, atOnce));
        blocksPerThread = blocksPerThread(ranking.topK());
        scorers = Stream.generate(measure.scorers(job, ranking, count > 1))
                .limit(atOnce / width)
                .toList();
    }

    /** For each of the questions that are answered at once. */
    public static long heapBytesPerQuestion(Measure measure, long rowsEach) {
        return 1 + measure.heapBytesPerQuestion() + (blocksPerThread(rowsEach) + 1L) * HEAP_BYTES_PER_ROW * rowsEach;
    }

    /** The rows of this question and of some that follow it. */
    public List<List<Score>> from(int first) {
        List<SourceWeights> asked = questionsFrom(first);
        int size = asked.size();
        List<List<Score>> answers = new ArrayList<>(Collections.nCopies(size, List.of()));

        AtomicInteger next = new AtomicInteger();
        Job solving = count > 1 ? job.quiet() : job;
        job.forEach(scorers.size(), thread -> {
            for (int from; (from = next.getAndAdd(width)) < size; ) {
                List<SourceWeights> block = asked.subList(from, Math.min(size, from + width));
                List<List<Score>> found = scorers.get(thread).answer(solving, block);
                for (int place = 0; place < found.size(); place++) {
                    answers.set(from + place, found.get(place));
                }
            }
        });

        job.progress().report("answering", (double) (first + size) / count);
        return answers;
    }

    private List<SourceWeights> questionsFrom(int first) {
        int atOnce = scorers.size() * width;
        int most = Math.min(count - first, blocksPerThread * atOnce);
        List<SourceWeights> asked = new ArrayList<>();
        for (long sources = 0; asked.size() < most && (asked.size() < atOnce || sources < MOST_SOURCES_WAITING); ) {
            asked.add(questions.apply(first + asked.size()));
            sources += asked.get(asked.size() - 1).leftOut().length
                    + asked.get(asked.size() - 1).nodes().length;
        }
        return asked;
    }

    private static int blocksPerThread(long rowsEach) {
        return rowsEach > MOST_ROWS_FOR_SEVERAL_BLOCKS ? 1 : BLOCKS_PER_THREAD;
    }
}
