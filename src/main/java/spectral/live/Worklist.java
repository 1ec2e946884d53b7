package spectral.live;

import java.util.function.IntConsumer;
import spectral.graph.Job;
import spectral.memory.Arena;
import spectral.memory.IntArray;

/** Numbers that wait for some work, each once, in the given arena. */
final class Worklist {
    private static final int MOST_PLACES_KEPT = 1 << 12;

    private final NumberSet waiting;
    private final IntArray numbers;
    private int size;

    public Worklist(Arena arena) {
        waiting = new NumberSet(arena);
        numbers = arena.ints(0);
    }

    public int size() {
        return size;
    }

    public void add(int number) {
        if (waiting.add(number)) {
            numbers.growTo(size + 1L);
            numbers.set(size++, number);
        }
    }

    /** Also visits what the work adds. */
    public void forEach(Job job, IntConsumer work) {
        for (int at = 0; at < size; at++) {
            job.tick(at);
            work.accept(numbers.get(at));
        }
    }

    public void drain(Job job, IntConsumer work) {
        forEach(job, work);
        forEach(job, waiting::remove);
        size = 0;
        if (numbers.length() > MOST_PLACES_KEPT) {
            numbers.resize(0);
        }
    }
}
