package spectral.sketch;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import spectral.memory.Arena;
import spectral.memory.LongArray;
import spectral.memory.MemoryBudget;

class PowerSumsTest {
    @Property(tries = 500, seed = "1")
    void productsAreThoseOfBigIntegers(
            @ForAll @LongRange(max = Field.PRIME - 1) long a, @ForAll @LongRange(max = Field.PRIME - 1) long b) {
        BigInteger product = BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
        assertThat(Field.multiply(a, b))
                .isEqualTo(product.mod(BigInteger.valueOf(Field.PRIME)).longValue());
    }

    @Property(tries = 300, seed = "3")
    void storedTablesHoldTheSumsOfBigIntegers(
            @ForAll @LongRange(max = Field.PRIME - 1) long key,
            @ForAll @LongRange(min = -Field.PRIME, max = Field.PRIME) long amount) {
        try (Arena arena = new Arena(new MemoryBudget(1 << 20, ""))) {
            LongArray words = arena.longs(162);
            PowerSums.addEntry(words.slice(0, 81), key, amount);
            PowerSums.move(key, amount, words.slice(0, 81), words.slice(81, 162));
            long[] gained = new long[81];
            long[] lost = new long[81];
            PowerSums.addInto(gained, words.slice(0, 81));
            PowerSums.addInto(lost, words.slice(81, 162));

            BigInteger prime = BigInteger.valueOf(Field.PRIME);
            for (int j = 0; j < 81; j++) {
                BigInteger term = BigInteger.valueOf(key).pow(j).multiply(BigInteger.valueOf(amount));
                assertThat(gained[j]).isEqualTo(term.shiftLeft(1).mod(prime).longValue());
                assertThat(lost[j]).isEqualTo(term.negate().mod(prime).longValue());
            }
        }
    }

    @Property(tries = 200, seed = "2")
    void aTableListsExactlyUpToItsCapacityAndRefusesMore(@ForAll long seed, @ForAll @IntRange(max = 30) int count) {
        Random random = new Random(seed);
        long[] keys = random.longs(1, random.nextBoolean() ? 40 : Field.PRIME)
                .distinct()
                .limit(count)
                .sorted()
                .toArray();
        long[] amounts = random.longs(count, 1, 1L << 59)
                .map(size -> size % 2 == 0 ? size : -size)
                .toArray();
        long[] sums = new long[PowerSums.length(20)];

        for (int i = 0; i < count; i++) {
            PowerSums.addEntry(sums, keys[i], amounts[i]);
        }
        PowerSums.reduce(sums);
        PowerSums.Listing listing = PowerSums.list(sums, 20);
        if (count > 20) {
            assertThat(listing).isNull();
        } else {
            assertThat(listing.keys()).isEqualTo(keys);
            assertThat(listing.amounts()).isEqualTo(amounts);
        }
    }
}
