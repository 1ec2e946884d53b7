package spectral.sketch;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

class PowerSumsTest {
    @Property(tries = 500, seed = "1")
    void productsAreThoseOfBigIntegers(
            @ForAll @LongRange(max = Field.PRIME - 1) long a, @ForAll @LongRange(max = Field.PRIME - 1) long b) {
        BigInteger product = BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
        assertThat(Field.multiply(a, b))
                .isEqualTo(product.mod(BigInteger.valueOf(Field.PRIME)).longValue());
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
        long[] terms = sums.clone();
        for (int i = 0; i < count; i++) {
            PowerSums.termsOf(keys[i], amounts[i], terms);
            Arrays.setAll(sums, j -> Field.add(sums[j], terms[j]));
        }
        PowerSums.Listing listing = PowerSums.list(sums, 20);
        if (count > 20) {
            assertThat(listing).isNull();
        } else {
            assertThat(listing.keys()).isEqualTo(keys);
            assertThat(listing.amounts()).isEqualTo(amounts);
        }
    }
}
