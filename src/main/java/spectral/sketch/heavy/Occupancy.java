package spectral.sketch.heavy;

import spectral.graph.Job;
import spectral.memory.IntArray;
import spectral.memory.LongArray;

/** Which counters of a CountSketch are not 0: a bit for each bucket and node, in the job's arena. */
final class Occupancy {
    private final int wordsPerBucket;
    private final LongArray words;
    private final IntArray marksBefore;

    Occupancy(Job job, int bucketCount, int nodeCount) {
        wordsPerBucket = (nodeCount + Long.SIZE - 1) / Long.SIZE;
        words = job.arena().longs((long) bucketCount * wordsPerBucket);
        marksBefore = job.arena().ints(words.length());
    }

    void mark(int bucket, int node) {
        long word = wordOf(bucket, node);
        words.set(word, words.get(word) | (1L << node));
    }

    boolean hasBoth(int bucket, int first, int second) {
        return ((words.get(wordOf(bucket, first)) >>> first) & (words.get(wordOf(bucket, second)) >>> second) & 1) != 0;
    }

    /** Numbers the marks by bucket and then node, and stores where each bucket's numbers start. */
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

    int numberOf(int bucket, int node) {
        long word = wordOf(bucket, node);
        return marksBefore.get(word) + Long.bitCount(words.get(word) & ((1L << node) - 1));
    }

    private long wordOf(int bucket, int node) {
        return (long) bucket * wordsPerBucket + node / Long.SIZE;
    }
}
