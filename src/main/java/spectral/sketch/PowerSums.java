package spectral.sketch;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spectral.memory.LongArray;

/**
 * A table of 2k + 1 sums Σ amount·keyʲ over the {@link Field}, from which any k entries can be listed again (Prony's
 * method, as in Reed–Solomon decoding).
 *
 * <p>Unlike an invertible Bloom table it never fails within its capacity, so what a sketch decodes to cannot depend on
 * whether a slot is a list or a table. More entries pass for fewer with probability about 2⁻⁶¹.
 *
 * <p>A stored table is only {@linkplain Field#fold folded}, which saves a third of the instructions. {@link #addInto} reads it.
 */
final class PowerSums {
    private PowerSums() {}

    public record Listing(long[] keys, long[] amounts) {}

    public static int length(int capacity) {
        return 2 * capacity + 1;
    }

    /** Leaves the sums folded, for {@link #reduce}. */
    public static void addEntry(long[] sums, long key, long amount) {
        long factor = Field.signed(key);
        long term = amount;
        for (int j = 0; j < sums.length; j++) {
            sums[j] = Field.fold(sums[j] + term);
            term = Field.multiplyLoosely(term, factor);
        }
    }

    /** Brings folded sums into the field's range. */
    public static void reduce(long[] sums) {
        for (int j = 0; j < sums.length; j++) {
            sums[j] = Field.of(sums[j]);
        }
    }

    public static void addEntry(LongArray.Slice table, long key, long amount) {
        long factor = Field.signed(key);
        long term = amount;
        for (int j = 0; j < table.length(); j++) {
            table.set(j, Field.fold(table.get(j) + term));
            term = Field.multiplyLoosely(term, factor);
        }
    }

    public static void add(LongArray.Slice table, long[] sums) {
        for (int j = 0; j < sums.length; j++) {
            table.set(j, Field.fold(table.get(j) + sums[j]));
        }
    }

    /** Adds one entry to a table and takes it from another. In one loop, the products hide the waits for memory. */
    public static void move(long key, long amount, LongArray.Slice gaining, LongArray.Slice losing) {
        long factor = Field.signed(key);
        long term = amount;
        for (int j = 0; j < gaining.length(); j++) {
            gaining.set(j, Field.fold(gaining.get(j) + term));
            losing.set(j, Field.fold(losing.get(j) - term));
            term = Field.multiplyLoosely(term, factor);
        }
    }

    public static void addInto(long[] sums, LongArray.Slice table) {
        for (int j = 0; j < sums.length; j++) {
            sums[j] = Field.of(sums[j] + table.get(j));
        }
    }

    /** The entries, in the order of their keys, or null if there are more than {@code most}. */
    public static @Nullable Listing list(long[] sums, int most) {
        long[] locator = locator(sums, most);
        LongList roots = new LongArrayList();
        if (locator == null || !Polynomials.addRoots(locator, roots)) {
            return null;
        }
        long[] keys = roots.toLongArray();
        Arrays.sort(keys);
        return new Listing(
                keys,
                Arrays.stream(keys).map(key -> amountOf(key, locator, sums)).toArray());
    }

    /** The monic polynomial whose roots are the keys: the sums' shortest recurrence, by Berlekamp and Massey. */
    private static long @Nullable [] locator(long[] sums, int most) {
        long[] recurrence = new long[most + 1];
        long[] earlier = new long[most + 1];
        recurrence[0] = 1;
        earlier[0] = 1;
        long earlierError = 1;
        int order = 0;
        for (int j = 0, gap = 1; j < length(most); j++, gap++) {
            long error = 0;
            for (int i = 0; i <= order; i++) {
                error = Field.add(error, Field.multiply(recurrence[i], sums[j - i]));
            }
            if (error == 0) {
                continue;
            }
            int newOrder = Math.max(order, j + 1 - order);
            if (newOrder > most) {
                return null;
            }
            long[] before = recurrence.clone();
            for (int i = 0; i <= newOrder; i++) {
                long correction = i < gap ? 0 : Field.multiply(error, earlier[i - gap]);
                recurrence[i] = Field.subtract(Field.multiply(earlierError, recurrence[i]), correction);
            }
            if (newOrder > order) {
                order = newOrder;
                earlier = before;
                earlierError = error;
                gap = 0;
            }
        }
        long scale = Field.inverse(recurrence[0]);
        long[] locator = new long[order + 1];
        for (int i = 0; i <= order; i++) {
            locator[i] = Field.multiply(recurrence[order - i], scale);
        }
        return locator;
    }

    /** The locator without this key's factor vanishes at every other key, and so picks this one out of the sums. */
    private static long amountOf(long key, long[] locator, long[] sums) {
        long[] others = Polynomials.divide(locator.clone(), new long[] {Field.subtract(0, key), 1});
        long picked = 0;
        long atKey = 0;
        for (int j = others.length - 1; j >= 0; j--) {
            picked = Field.add(picked, Field.multiply(others[j], sums[j]));
            atKey = Field.add(Field.multiply(atKey, key), others[j]);
        }
        return Field.signed(Field.multiply(picked, Field.inverse(atKey)));
    }
}
