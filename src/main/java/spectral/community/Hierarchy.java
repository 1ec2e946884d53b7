package spectral.community;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import spectral.graph.Job;
import spectral.graph.Partitions;

/**
 * Nested communities, numbered level by level from the top.
 *
 * @param finest each node's smallest community
 * @param parents {@link #ROOT} for a community of the top level
 * @param top how the top level was found
 */
record Hierarchy(int[] finest, int[] parents, int[] sizes, int levelCount, Division.Outcome top) {
    static final int ROOT = -1;

    /** A community that is too large, as some {@code units} of the level that it was found in. */
    private record Oversized(int community, int[] nodes, Level level, int[] units, int[] communities, int[] places) {}

    private record Divided(Level level, int[] communities) {}

    /** From a community up to the top. */
    IntStream chain(int community) {
        return IntStream.iterate(community, own -> own != ROOT, own -> parents[own]);
    }

    /** The finest communities as a partition. */
    int[] finestPartition() {
        int[] communities = finest.clone();
        Partitions.renumber(communities);
        return communities;
    }

    /**
     * Divides each community that is too large on its own edges, and its parts in turn. Those of one level are divided
     * side by side.
     */
    static final class Builder {
        private final Communities.Options options;
        private final double[] loopVolumes;
        private final SeedDescent seeds;
        private final int[] finest;
        private final IntArrayList parents = new IntArrayList();
        private final IntArrayList sizes = new IntArrayList();

        Builder(Communities.Options options, double[] loopVolumes, SeedDescent seeds) {
            this.options = options;
            this.loopVolumes = loopVolumes;
            this.seeds = seeds;
            finest = new int[loopVolumes.length];
        }

        Hierarchy below(Job job, Level graph, Division.Outcome top) {
            List<Oversized> open =
                    add(ROOT, Partitions.singletons(finest.length), new Divided(graph, top.communities()));
            int levels = finest.length == 0 ? 0 : 1;
            try (Job all = job.quiet().scope()) {
                // A level's graphs are made from those of the level above, which can then go.
                for (Job above = all.scope(); !open.isEmpty(); levels++) {
                    job.progress().report("dividing communities", levels / (levels + 2.0));
                    Job level = all.scope();
                    open = divideAll(level, open);
                    above.close();
                    above = level;
                }
            }
            return new Hierarchy(finest, parents.toIntArray(), sizes.toIntArray(), levels, top);
        }

        private List<Oversized> divideAll(Job job, List<Oversized> open) {
            List<Oversized> largestFirst = open.stream()
                    .sorted(Comparator.comparingInt(large -> -large.nodes.length))
                    .toList();
            Divided[] divided = new Divided[open.size()];
            job.forEach(divided.length, index -> divided[index] = divide(job, largestFirst.get(index)));
            List<Oversized> next = new ArrayList<>();
            for (int index = 0; index < divided.length; index++) {
                next.addAll(add(largestFirst.get(index).community, largestFirst.get(index).nodes, divided[index]));
            }
            return next;
        }

        private Divided divide(Job job, Oversized large) {
            Level own = large.level.induced(job, large.units, large.communities, large.places);
            double[] volumes = own.degrees();
            Arrays.setAll(volumes, unit -> volumes[unit] + loopVolumes[large.nodes[unit]]);
            Division division = new Division(own, volumes, options, true);
            seeds.enter(large.nodes);
            int[] start = seeds.start(large.nodes, true);
            Division.Outcome found = start == null
                    ? division.afresh(job, Partitions.singletons(volumes.length), 0)
                    : division.fromSeeds(job, start);
            return new Divided(own, found.communities());
        }

        /** Adds a parent's parts, and returns those that are still too large. */
        private List<Oversized> add(int parent, int[] nodes, Divided divided) {
            List<Oversized> open = new ArrayList<>();
            int[] places = new int[nodes.length];
            for (int[] units : Partitions.members(divided.communities, Partitions.count(divided.communities))) {
                for (int place = 0; place < units.length; place++) {
                    places[units[place]] = place;
                    finest[nodes[units[place]]] = parents.size();
                }
                if (units.length > options.sizeLimit()) {
                    int[] members =
                            Arrays.stream(units).map(unit -> nodes[unit]).toArray();
                    open.add(new Oversized(parents.size(), members, divided.level, units, divided.communities, places));
                }
                parents.add(parent);
                sizes.add(units.length);
            }
            return open;
        }
    }
}
