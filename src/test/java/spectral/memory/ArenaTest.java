package spectral.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ArenaTest {
    private final MemoryBudget budget = new MemoryBudget(1000, "Raise it.");

    @Test
    void closingFreesArraysAndChildrenAndKeepsThePeak() {
        Arena arena = new Arena(budget);
        arena.ints(10);
        try (Arena child = arena.child()) {
            child.doubles(100);
        }
        arena.child().longs(5);
        assertThat(budget.heldBytes()).isEqualTo(80);
        arena.close();
        assertThat(budget.heldBytes()).isZero();
        assertThat(arena.peakBytes()).isEqualTo(840);
        assertThatThrownBy(() -> arena.ints(1)).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void arenasShareTheBudgetAndARefusalChangesNothing() {
        try (Arena first = new Arena(budget);
                Arena second = new Arena(budget)) {
            LongArray array = first.longs(100);
            array.set(99, 7);
            assertThatThrownBy(() -> second.longs(26))
                    .isInstanceOf(OverBudgetException.class)
                    .hasMessageContainingAll("208 bytes", "800 bytes", "1000 bytes", "Raise it.");
            assertThatThrownBy(() -> array.resize(200)).isInstanceOf(OverBudgetException.class);
            assertThat(array.get(99)).isEqualTo(7);
            assertThat(budget.heldBytes()).isEqualTo(800);
        }
    }

    @Test
    void accessOutOfBoundsOrAfterFreeThrows() {
        Arena arena = new Arena(budget);
        IntArray array = arena.ints(4);
        assertThatThrownBy(() -> array.get(4)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> array.set(-1, 0)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> array.slice(2, 5)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> array.slice(1, 3).get(2)).isInstanceOf(IndexOutOfBoundsException.class);
        arena.close();
        assertThatThrownBy(() -> array.get(0)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void growingKeepsValuesAndAddsZeros() {
        try (Arena arena = new Arena(budget)) {
            DoubleArray array = arena.doubles(2);
            array.set(0, 1.5);
            array.set(1, 2.5);
            array.resize(1);
            array.growTo(2);
            assertThat(new double[] {array.get(0), array.get(1)}).containsExactly(1.5, 0);
        }
    }

    @Test
    @Tag("long")
    void addressesReachPastFourGibibytes() {
        try (Arena arena = new Arena(new MemoryBudget(5L << 30, ""))) {
            LongArray array = arena.longs((1L << 29) + 1);
            array.set(1L << 29, 42);
            assertThat(array.get(1L << 29)).isEqualTo(42);
            assertThat(array.get(0)).isZero();
        }
    }

    @Test
    void theLongMapAgreesWithAHashMap() {
        Random random = new Random(1);
        Map<Long, Long> twin = new HashMap<>();
        try (Arena arena = new Arena(new MemoryBudget(1 << 20, ""))) {
            LongMap map = new LongMap(arena);
            for (long step = 0; step < 50_000; step++) {
                long key = random.nextInt(2000);
                assertThat(map.get(key)).isEqualTo(twin.getOrDefault(key, LongMap.ABSENT));
                if (random.nextBoolean()) {
                    map.put(key, step);
                    twin.put(key, step);
                } else {
                    assertThat(map.remove(key)).isEqualTo(twin.getOrDefault(key, LongMap.ABSENT));
                    twin.remove(key);
                }
            }
            Map<Long, Long> entries = new HashMap<>();
            map.forEach(entries::put);
            assertThat(entries).isEqualTo(twin).hasSize((int) map.size());
        }
    }

    @Test
    void aSecondCloseFreesNothingOfAnotherHolder() {
        MemoryBudget own = new MemoryBudget(1000, "");
        SharedValue<IntArray> first = SharedValue.of(own, arena -> arena.ints(10));
        try (SharedValue<IntArray> second = first.retain()) {
            first.close();
            first.close();
            assertThat(second.value().length()).isEqualTo(10);
        }
        assertThat(own.heldBytes()).isZero();
    }
}
