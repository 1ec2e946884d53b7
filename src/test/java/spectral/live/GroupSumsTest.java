package spectral.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import spectral.graph.Pairs;
import spectral.testing.Jobs;

class GroupSumsTest {
    private static final int GROUPS = 3;
    private static final int DRAWS = 20_000;

    @Test
    void evenlySpacedDrawsMeetEachMembershipByItsValueAfterManyHaveComeAndGone() {
        Jobs.run(job -> {
            Random random = new Random(1);
            Adjacency rows = new Adjacency(job.arena());
            GroupSums sums = new GroupSums(job.arena(), rows);
            Map<Long, Double> pulls = new HashMap<>();
            for (int step = 1; step <= 6000; step++) {
                int group = random.nextInt(GROUPS);
                long pair = Pairs.of(2 * random.nextInt(10 << 2 * group), 2 * group + 1);
                int membership = rows.find(pair) == Adjacency.NONE ? rows.add(pair) : rows.find(pair);
                boolean leaves = random.nextDouble() < (step / 1000 % 2 == 0 ? 0.1 : 0.8);
                double pull = leaves || random.nextInt(8) == 0 ? 0 : random.nextDouble();
                sums.set(group, membership, leaves ? 0 : 1, pull);
                pulls.put(pair, pull);
                if (leaves) {
                    int place = rows.placeAtSecond(membership);
                    rows.remove(membership);
                    sums.refill(group, place);
                    pulls.remove(pair);
                }
                assertThat(sums.total(group, GroupSums.FACTOR)).isEqualTo(rows.size(2 * group + 1));
                if (step % 500 == 0) {
                    assertDraws(rows, sums, pulls, GROUPS - 1);
                }
            }
        });
    }

    private static void assertDraws(Adjacency rows, GroupSums sums, Map<Long, Double> pulls, int group) {
        Map<Long, Double> own = new HashMap<>(pulls);
        own.keySet().removeIf(pair -> Pairs.second(pair) != 2 * group + 1);
        double total = own.values().stream().mapToDouble(pull -> pull).sum();
        Map<Long, Integer> counts = new HashMap<>();
        for (int draw = 0; draw < DRAWS; draw++) {
            counts.merge(rows.pair(sums.draw(group, GroupSums.PULL, (double) draw / DRAWS)), 1, Integer::sum);
        }
        assertThat(counts.keySet()).allMatch(pair -> own.get(pair) > 0);
        own.forEach((pair, pull) ->
                assertThat((double) counts.getOrDefault(pair, 0)).isCloseTo(DRAWS * pull / total, within(1.01)));
    }
}
