package spectral.neo4j.config;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;

/**
 * The keys that {@code spectral.related} and {@code spectral.recommend} share: what is asked, and which rows are
 * wanted. It has either sources or {@code each}.
 *
 * @param targetNodes null for any
 * @param role null unless it was given
 * @param needsRole whether a source that is both a member and a group is refused without one
 */
public record QuestionConfig(
        @Nullable Sources sources,
        @Nullable EachSource each,
        int topK,
        double tolerance,
        double penalty,
        List<String> targetLabels,
        @Nullable List<NodeReference> targetNodes,
        List<NodeReference> excludeNodes,
        boolean includesSources,
        @Nullable Role role,
        boolean needsRole) {
    public static final List<String> KEYS = List.of(
            Sources.KEY,
            EachSource.KEY,
            "topK",
            "tolerance",
            "popularityPenalty",
            "normalized",
            "targetLabels",
            "targetNodes",
            "excludeNodes",
            "includeSources",
            "sourceRole");

    /** What a source that is both stands for. */
    public enum Role {
        MEMBER,
        GROUP
    }

    public static QuestionConfig read(AnalysisConfig config, double defaultPenalty, boolean needsRole, boolean writes) {
        ConfigReader reader = config.reader();
        boolean hasEach = reader.has(EachSource.KEY);
        if (hasEach && reader.has(Sources.KEY)) {
            throw new InputException(
                    "`sourceNodes` asks one question of all its nodes together, and `each` asks one for each node. Give only one of them.");
        }
        if (!hasEach && writes) {
            throw ConfigReader.missing(
                    EachSource.KEY,
                    EachSource.ALLOWED + ". A relationship needs one source, so `sourceNodes` cannot be written");
        }
        if (!hasEach && !reader.has(Sources.KEY)) {
            throw ConfigReader.missing(
                    Sources.KEY,
                    Sources.ALLOWED + ". To ask one question for each of many nodes, give `each` in its place");
        }
        Role role = reader.has("sourceRole")
                ? reader.choice("sourceRole", List.of(Role.values()), Role::name, Role.MEMBER)
                : null;
        if (role == Role.MEMBER && reader.is(EachSource.KEY, "GROUP")) {
            throw new InputException(
                    "`each` is 'GROUP', but `sourceRole` is 'MEMBER'. Remove `sourceRole`, or use `each: 'NODE'`.");
        }
        List<String> labels = reader.names("targetLabels");
        return new QuestionConfig(
                hasEach ? null : reader.sources(),
                reader.each(),
                (int) Math.min(Integer.MAX_VALUE, reader.integer("topK", 1, 10)),
                config.fraction("tolerance", 0.01),
                readPenalty(reader, defaultPenalty),
                labels.contains(GraphSelection.ALL) ? List.of() : labels,
                reader.nodes("targetNodes"),
                Objects.requireNonNullElse(reader.nodes("excludeNodes"), List.of()),
                reader.flag("includeSources", false),
                role,
                needsRole);
    }

    /** Null if it asks for all nodes or all groups. */
    public @Nullable List<NodeReference> namedSources() {
        if (each != null) {
            return each.kind() == EachSource.Kind.LISTED ? each.listed() : null;
        }
        return Objects.requireNonNull(sources).list().stream()
                .map(Sources.Source::node)
                .toList();
    }

    private static double readPenalty(ConfigReader reader, double fallback) {
        boolean normalized = reader.flag("normalized", false);
        double penalty = reader.number(
                "popularityPenalty",
                "a number from 0 to 1",
                value -> value >= 0 && value <= 1,
                normalized ? 1 : fallback);
        if (normalized && penalty != 1) {
            throw new InputException("`normalized: true` means a `popularityPenalty` of 1, but that is " + penalty
                    + ". Remove one of the two keys.");
        }
        return penalty;
    }
}
