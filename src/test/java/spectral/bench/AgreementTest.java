package spectral.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class AgreementTest {
    @Test
    void mutualInformationHasItsClosedForms() {
        List<Integer> halves = List.of(0, 0, 1, 1);
        assertThat(Agreement.normalizedMutualInformation(halves, List.of("b", "b", "a", "a")))
                .isCloseTo(1, within(1e-12));
        assertThat(Agreement.normalizedMutualInformation(halves, List.of(0, 1, 0, 1)))
                .isCloseTo(0, within(1e-12));
        assertThat(Agreement.normalizedMutualInformation(halves, List.of(0, 1, 2, 3)))
                .isCloseTo(2.0 / 3, within(1e-12));
    }
}
