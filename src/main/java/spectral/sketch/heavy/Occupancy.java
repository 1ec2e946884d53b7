package spectral.sketch.heavy;

import spectral.graph.Job;
import spectral.memory.IntArray;
import spectral.memory.LongArray;

/** Which counters of a CountSketch are not 0: a bit for each bucket and column, in the job's arena. */
final class Occupancy {
    private final int wordsPerBucket;
    private final LongArray words;
    private final IntArray marksBefore;

    Occupancy(Job job, int bucketCount, int columnCount) {
        wordsPerBucket = (columnCount + Long.SIZE - 1) / Long.SIZE;
        words = job.arena().longs((long) bucketCount * wordsPerBucket);
        marksBefore = job.arena().ints(words.length());
    }

    void mark(int bucket, int column) {
        long word = wordOf(bucket, column);
        words.set(word, words.get(word) | (1L << column));
    }

    boolean has(int bucket, int column) {
        return (words.get(wordOf(bucket, column)) >>> column & 1) != 0;
    }

    /** Numbers the marks by bucket and then column, and stores where each bucket's numbers start. */
    void number(LongArray bucketStarts) {
        int marks = 0;
        for (long bucket = 1, word = 0; bucket < bucketStarts.length(); bucket++) {
            for (; word < bucket * wordsPerBucket; word++) {
                marksBefore.set(word, marks);
                marks += Long.bitCount(words.get(word));
            }
            bucketStarts.set(bucket, marks);
        }
    }

    int numberOf(int bucket, int column) {
        long word = wordOf(bucket, column);
        return marksBefore.get(word) + Long.bitCount(words.get(word) & ((1L << column) - 1));
    }

    private long wordOf(int bucket, int column) {
        return (long) bucket * wordsPerBucket + column / Long.SIZE;
    }
}
