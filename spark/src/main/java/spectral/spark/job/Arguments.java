package spectral.spark.job;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;

/** The job's command line: options with a value, and switches. */
final class Arguments {
    static final String USAGE = """
            Read one of:
              --parquet PATH            columns source, target and optionally weight
              --csv PATH                the same, under a header line; --separator C if it is not a comma
              --neo4j URI --type TYPE   with [--weight-property NAME] [--database NAME] [--partitions N]
            Write one of:
              --output PATH             Parquet, to a path that does not exist yet
              --write-type TYPE         back to Neo4j, with [--write-property NAME] [--key-property NAME] [--replace]
            Options:
              --changes                 the file is a log, with the further columns id and op
              --epsilon E               0.5 by default
              --seed N  --no-certify  --off-heap SIZE
            Neo4j's login comes from NEO4J_USERNAME and NEO4J_PASSWORD, on the driver and the executors.""";

    private static final Set<String> SWITCHES = Set.of("--changes", "--no-certify", "--replace");
    private static final Set<String> OPTIONS = Set.of(
            "--parquet",
            "--csv",
            "--separator",
            "--neo4j",
            "--type",
            "--weight-property",
            "--database",
            "--partitions",
            "--output",
            "--write-type",
            "--write-property",
            "--key-property",
            "--epsilon",
            "--seed",
            "--off-heap");
    private static final Map<String, String> NEEDS = Map.of(
            "--separator",
            "--csv",
            "--neo4j",
            "--type",
            "--type",
            "--neo4j",
            "--weight-property",
            "--neo4j",
            "--database",
            "--neo4j",
            "--partitions",
            "--neo4j",
            "--write-type",
            "--neo4j",
            "--write-property",
            "--write-type",
            "--key-property",
            "--write-type",
            "--replace",
            "--write-type");

    private final Map<String, String> given = new HashMap<>();

    Arguments(String... words) {
        for (int at = 0; at < words.length; at++) {
            String name = words[at];
            if (name.replace("-", "").equalsIgnoreCase("topK")) {
                throw new InputException(
                        name
                                + " is not offered on Spark, where no process sees all of a node's edges. Call spectral.sparsify.write with `topK` in Neo4j.");
            }
            if (!SWITCHES.contains(name) && !(OPTIONS.contains(name) && at + 1 < words.length)) {
                // Only the name, in case a password was typed after it.
                throw misuse(name.split("=", 2)[0] + " is not an option, or lacks its value.");
            }
            if (given.put(name, SWITCHES.contains(name) ? "" : words[++at]) != null) {
                throw misuse(name + " is given twice.");
            }
        }
        requireOneOf("--parquet", "--csv", "--neo4j");
        requireOneOf("--output", "--write-type");
        NEEDS.forEach((name, needed) -> {
            if (has(name) && !has(needed)) {
                throw misuse(name + " needs " + needed + ".");
            }
        });
    }

    boolean has(String name) {
        return given.containsKey(name);
    }

    @Nullable
    String find(String name) {
        return given.get(name);
    }

    String text(String name) {
        return Objects.requireNonNull(given.get(name));
    }

    <T> T parsed(String name, Function<String, T> parser, T fallback) {
        try {
            return has(name) ? parser.apply(text(name)) : fallback;
        } catch (NumberFormatException e) {
            throw misuse(name + " is '" + text(name) + "', but must be a number.");
        }
    }

    private void requireOneOf(String... names) {
        if (Stream.of(names).filter(this::has).count() != 1) {
            throw misuse("Give just one of " + String.join(", ", names) + ".");
        }
    }

    private static InputException misuse(String complaint) {
        return new InputException(complaint + "\n" + USAGE);
    }
}
