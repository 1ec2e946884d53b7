package spectral.neo4j.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static spectral.testing.Queries.map;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import spectral.graph.InputException;

class ConfigPropertiesTest {
    private static final List<List<String>> KEYS = List.of(
            GraphConfig.KEYS,
            GraphConfig.CANDIDATE_KEYS,
            RunConfig.KEYS,
            SparsifyConfig.KEYS,
            SpannerConfig.KEYS,
            WriteConfig.KEYS,
            MutateConfig.KEYS);
    private static final List<Object> VALUES = Arrays.asList(
            null,
            true,
            0L,
            1L,
            -1L,
            4L,
            Long.MAX_VALUE,
            Long.MIN_VALUE,
            0.5,
            -0.0,
            1.0,
            Double.MIN_VALUE,
            1e300,
            Double.NaN,
            Double.NEGATIVE_INFINITY,
            "",
            "G",
            "*",
            "max",
            "Bundle",
            "%s",
            "a\0b",
            "\ud83d",
            "x".repeat(70_000),
            List.of(),
            List.of("G", "G"),
            Arrays.asList("G", null),
            List.of(List.of(1L)),
            new String[] {"G"},
            new byte[3],
            Map.of("a", 1L));
    private static final List<Function<ConfigReader, Object>> READERS = List.of(
            SparsifyConfig::read,
            SpannerConfig::read,
            MaintainConfig::read,
            MutateConfig::read,
            reader -> WriteConfig.read(reader, GraphConfig.read(reader, GraphNeeds.NOTHING)),
            reader -> GraphConfig.read(reader, GraphNeeds.NOTHING).readCandidate(reader));

    @Property(tries = 5000, seed = "1")
    void anyMapIsReadOrRefusedInAShortMessageThatNamesAKey(@ForAll long seed) {
        Random random = new Random(seed);
        Map<String, Object> config = map("relationshipTypes", "G");
        for (int entries = random.nextInt(4); entries >= 0; entries--) {
            String key = any(any(KEYS, random), random);
            String spelt =
                    switch (random.nextInt(12)) {
                        case 0 -> key.toUpperCase(Locale.ROOT);
                        case 1 -> key.substring(random.nextInt(key.length() + 1));
                        case 2 -> String.valueOf(any(VALUES, random));
                        default -> key;
                    };
            config.put(spelt, any(VALUES, random));
        }

        Throwable thrown = catchThrowable(() -> any(READERS, random).apply(new ConfigReader(config, KEYS)));

        Statistics.label("read")
                .collect(thrown == null)
                .coverage(read -> read.check(true).count(count -> count > 100));
        if (thrown != null) {
            assertThat(thrown)
                    .isInstanceOf(InputException.class)
                    .message()
                    .containsAnyOf(Stream.concat(KEYS.stream().flatMap(List::stream), config.keySet().stream())
                            .map(key -> "`" + (key.length() > 60 ? key.substring(0, 60) : key + "`"))
                            .toArray(String[]::new))
                    .hasSizeLessThan(1000);
        }
    }

    private static <T> T any(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
