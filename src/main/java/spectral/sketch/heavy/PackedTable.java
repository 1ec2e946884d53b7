package spectral.sketch.heavy;

import java.util.Arrays;
import java.util.stream.IntStream;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongArray;
import spectral.memory.LongList;
import spectral.memory.LongMap;

/**
 * One CountSketch, laid out for reading: bucket by bucket and node by node, so that no sum depends on the order of the
 * updates. It takes 12 bytes a counter and 8 a candidate, in the job's arena.
 */
final class PackedTable {
    private final HeavyLayout layout;
    private final LongArray bucketStarts;
    private final IntArray nodes;
    private final DoubleArray counters;
    private final LongList candidates;

    PackedTable(Job job, HeavyLayout layout, LongMap table, int nodeCount) {
        this.layout = layout;
        bucketStarts = job.arena().longs(layout.bucketCount() + 1L);
        nodes = job.arena().ints(table.size());
        counters = job.arena().doubles(table.size());
        candidates = new LongList(job.arena());
        try (Job scratch = job.scope()) {
            Occupancy occupancy = new Occupancy(scratch, layout.bucketCount(), nodeCount);
            table.forEach((key, stored) -> occupancy.mark(WeightClass.bucketOf(key), WeightClass.nodeOf(key)));
            occupancy.number(bucketStarts);
            boolean[] present = new boolean[nodeCount];
            table.forEach((key, stored) -> {
                int node = WeightClass.nodeOf(key);
                long slot = occupancy.numberOf(WeightClass.bucketOf(key), node);
                job.tick(slot);
                present[node] = true;
                nodes.set(slot, node);
                counters.set(slot, (double) WeightClass.counterOf(stored));
            });
            findCandidates(
                    job,
                    occupancy,
                    IntStream.range(0, nodeCount).filter(node -> present[node]).toArray());
        }
    }

    /**
     * The pairs worth reading. An entry leaves a counter at both its ends in every row, so a pair that lacks one is
     * ruled out once, for all steps of the chain. The fuller the table, the fewer pairs that rules out.
     */
    LongList candidates() {
        return candidates;
    }

    /**
     * Estimates a pair's weight, as a multiple of its class's least. The sketch times the potentials of a unit flow
     * between the two is a sketch of each edge's weight times its drop, among which the pair's own is a heavy hitter.
     */
    double read(int low, int high, UnitFlows flows, double[] readings) {
        DoubleArray.Slice fromLow = flows.potentials(low);
        DoubleArray.Slice fromHigh = flows.potentials(high);
        for (int row = 0; row < HeavyLayout.ROWS; row++) {
            long place = layout.place(Hashing.pair(low, high), row);
            int bucket = layout.bucket(place, row);
            IntArray.Slice members = nodes.slice(bucketStarts.get(bucket), bucketStarts.get(bucket + 1L));
            DoubleArray.Slice values = counters.slice(bucketStarts.get(bucket), bucketStarts.get(bucket + 1L));
            double sum = 0;
            for (int i = 0; i < members.length(); i++) {
                sum += values.get(i) * (fromLow.get(members.get(i)) - fromHigh.get(members.get(i)));
            }
            readings[row] = sum / (double) HeavyLayout.coefficient(place);
        }
        Arrays.sort(readings);
        return readings[HeavyLayout.ROWS / 2] / (flows.resistance(low, high) * WeightClass.UNIT);
    }

    private void findCandidates(Job job, Occupancy occupancy, int[] present) {
        for (int first = 0; first < present.length; first++) {
            job.progress().stopIfCancelled();
            for (int second = first + 1; second < present.length; second++) {
                if (occupiesEveryRow(occupancy, present[first], present[second])) {
                    candidates.add(Hashing.pair(present[first], present[second]));
                }
            }
        }
    }

    private boolean occupiesEveryRow(Occupancy occupancy, int low, int high) {
        for (int row = 0; row < HeavyLayout.ROWS; row++) {
            int bucket = layout.bucket(layout.place(Hashing.pair(low, high), row), row);
            if (!occupancy.hasBoth(bucket, low, high)) {
                return false;
            }
        }
        return true;
    }
}
