package spectral.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemoOptionsTest {
    @Test
    void hasDefaults() {
        assertThat(options(Map.of())).isEqualTo(new DemoOptions(null, 0.5, false, null, false));
        assertThat(options(Map.of("directed", "")).directed()).isTrue();
    }

    @Test
    void readsEveryOption() {
        assertThat(options(Map.of("edges", "~/g.csv", "epsilon", "0,3", "keep", "true", "cooccurrence", "Target")))
                .isEqualTo(
                        new DemoOptions(Path.of(System.getProperty("user.home"), "g.csv"), 0.3, true, "TARGET", false));
    }

    @ParameterizedTest
    @CsvSource({
        "epsilon,0",
        "epsilon,1",
        "epsilon,NaN",
        "epsilon,small",
        "edges,true",
        "edges,''",
        "keep,maybe",
        "cooccurrence,both",
        "cooccurrence,source"
    })
    void namesABadOption(String key, String value) {
        assertThatThrownBy(() -> options(Map.of(key, value)))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("-D" + key);
    }

    private static DemoOptions options(Map<String, String> values) {
        Properties properties = new Properties();
        properties.putAll(values);
        return DemoOptions.from(properties);
    }
}
