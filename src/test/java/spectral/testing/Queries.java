package spectral.testing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Somewhere that runs Cypher. */
public interface Queries {
    /** Runs a query in a transaction of its own. The parameters are alternating names and values. */
    List<Map<String, Object>> rows(String query, Object... parameters);

    /** A map from alternating keys and values, which may be null. */
    static Map<String, Object> map(Object... entries) {
        Map<String, Object> map = new HashMap<>();
        for (int i = 0; i < entries.length; i += 2) {
            map.put((String) entries[i], entries[i + 1]);
        }
        return map;
    }
}
