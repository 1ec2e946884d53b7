package spectral.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A boolean column in a Cypher example is a claim. */
public final class Claims {
    private Claims() {}

    /** A claim about no rows would be null or missing, so every RETURN must give a row, and no value may be null. */
    public static void assertHold(BoltQueries db, String script) {
        List<Object> values = new ArrayList<>();
        for (String statement : script.split(";\\s*\\R")) {
            List<Map<String, Object>> rows = db.rows(statement);
            assertThat(rows.isEmpty() && statement.contains("RETURN"))
                    .as("no rows from %s", statement)
                    .isFalse();
            if (statement.contains("RETURN")) {
                rows.forEach(row -> assertThat(row).doesNotContainValue(null));
            }
            rows.forEach(row -> values.addAll(row.values()));
        }
        assertThat(values)
                .filteredOn(Boolean.class::isInstance)
                .as("%s", values)
                .isNotEmpty()
                .containsOnly(true);
    }
}
