package spectral.bench;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.operator.MembershipMatrix;
import spectral.operator.Memberships;
import spectral.operator.Similarity;
import spectral.operator.WithNeighbourhoods;
import spectral.ranking.Asking;
import spectral.ranking.DirectTies;
import spectral.ranking.Measure;
import spectral.ranking.PageRank;
import spectral.ranking.RidgeRegression;
import spectral.ranking.Score;
import spectral.server.Project;

/** How many of a group's hidden members each way of recommending finds among its first ten rows. */
final class Recall {
    private static final int ROWS = 10;
    private static final int MOST_QUESTIONS = 1000;

    private Recall() {}

    /** Groups as lists of members. The members are numbered from 0. */
    private record Task(String name, List<int[]> training, List<int[]> given, List<int[]> hidden) {}

    static Report measure(BenchOptions options) throws IOException {
        List<Task> tasks = List.of(laterBaskets(options.data()), heroes(options.data()));
        Map<String, List<String>> rows = new LinkedHashMap<>();
        for (Task task : tasks) {
            recalls(task, options)
                    .forEach((way, recall) ->
                            rows.computeIfAbsent(way, any -> new ArrayList<>()).add(recall));
        }
        Report report = new Report("Recall at 10", "Way | " + tasks.get(0).name + " | " + tasks.get(1).name);
        rows.forEach((way, recalls) -> report.row(way, "%s", String.join(" | ", recalls)));
        return report;
    }

    private static Map<String, String> recalls(Task task, BenchOptions options) throws IOException {
        Map<String, String> recalls = new LinkedHashMap<>();
        double[] ease = PythonPeer.figures(
                "ease.py",
                3,
                "python3-scipy",
                file("training", task.training),
                file("given", task.given),
                file("hidden", task.hidden));
        recalls.put(
                "EASE, with its best λ",
                String.format(Locale.ROOT, "%.3f (λ = %.0f, trained in %.0f s)", ease[0], ease[1], ease[2]));
        try (Workbench bench = new Workbench(options)) {
            Job job = bench.job();
            Memberships memberships = memberships(job, task.training);
            BitSet members = memberships.members();
            BiConsumer<String, Function<int[], IntStream>> judge =
                    (way, rows) -> recalls.put(way, String.format(Locale.ROOT, "%.3f", recall(task, rows)));
            MembershipMatrix matrix = memberships.matrix(job);
            WithNeighbourhoods counts = memberships.project(job, members, Similarity.COUNT, () -> {});
            WithNeighbourhoods cosines = memberships.project(job, members, Similarity.COSINE, () -> {});
            judge.accept("`recommend`", rows(job, new RidgeRegression(matrix, 0.4, 10, 0.01), 0.1));
            judge.accept("`related` by `'WEIGHT'`", rows(job, new DirectTies(counts), 0));
            judge.accept("The same with `'COSINE'`", rows(job, new DirectTies(cosines), 0));
            judge.accept("The same with `'COSINE'` and `normalized`", rows(job, new DirectTies(cosines), 1));
            judge.accept("`related` by PageRank", rows(job, new PageRank(counts, 0.85, 0.01), 0));
            judge.accept("PageRank with `'COSINE'`", rows(job, new PageRank(cosines, 0.85, 0.01), 0));
            judge.accept("PageRank with `normalized`", rows(job, new PageRank(counts, 0.85, 0.01), 1));
            int[] popular = members.stream().toArray();
            IntArrays.mergeSort(
                    popular,
                    (a, b) -> matrix.members().size(b) - matrix.members().size(a));
            judge.accept(
                    "The most popular",
                    given -> IntStream.of(popular)
                            .filter(member -> IntStream.of(given).noneMatch(own -> own == member))
                            .limit(ROWS));
        }
        return recalls;
    }

    private static Function<int[], IntStream> rows(Job job, Measure measure, double penalty) {
        Measure.Scorer scorer =
                measure.scorers(job, Asking.top(ROWS, penalty), false).get();
        return given -> scorer
                .answer(
                        job,
                        List.of(Asking.sources(
                                given,
                                IntStream.of(given).mapToDouble(member -> 1).toArray())))
                .get(0)
                .stream()
                .mapToInt(Score::node);
    }

    private static double recall(Task task, Function<int[], IntStream> rows) {
        return IntStream.range(0, task.given.size())
                .mapToDouble(question -> {
                    IntList hidden = IntList.of(task.hidden.get(question));
                    return rows.apply(task.given.get(question))
                                    .filter(hidden::contains)
                                    .count()
                            / (double) Math.min(ROWS, hidden.size());
                })
                .average()
                .orElseThrow();
    }

    /** Trained on the invoices before 10 November 2011, and asked about later ones, of which half is hidden. */
    private static Task laterBaskets(Path data) {
        Map<Boolean, List<List<String>>> byIsLater =
                SimilarityGraphs.rows(data.resolve("online-retail.csv.gz")).stream()
                        .filter(line -> Long.parseLong(line.get(3)) > 0)
                        .collect(Collectors.partitioningBy(line -> line.get(0).compareTo("2011-11-10") >= 0));
        Map<String, Integer> numbers = new HashMap<>();
        List<int[]> training = groups(byIsLater.getOrDefault(false, List.of()), 2, 1, numbers);
        List<List<String>> later = byIsLater.getOrDefault(true, List.of()).stream()
                .filter(line -> numbers.containsKey(line.get(2)))
                .toList();
        Task task = new Task("online-retail", training, new ArrayList<>(), new ArrayList<>());
        groups(later, 2, 1, numbers).stream()
                .filter(basket -> basket.length >= 4 && basket.length <= 60)
                .limit(MOST_QUESTIONS)
                .forEach(basket -> hide(task, basket, basket.length / 2));
        return task;
    }

    /** A fifth of some comics' heroes are hidden, also from the training. */
    private static Task heroes(Path data) {
        List<int[]> comics =
                groups(SimilarityGraphs.rows(data.resolve("marvel-appearances.csv.gz")), 0, 1, new HashMap<>());
        Task task = new Task("marvel-appearances", new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int[] comic : comics) {
            task.training.add(
                    comic.length >= 5 && task.given.size() < MOST_QUESTIONS
                            ? hide(task, comic, comic.length / 5)
                            : comic);
        }
        // So that every hero is a member, and keeps its number.
        BitSet unseen = new BitSet();
        task.hidden.forEach(heroes -> IntStream.of(heroes).forEach(unseen::set));
        task.training.forEach(heroes -> IntStream.of(heroes).forEach(unseen::clear));
        unseen.stream().forEach(hero -> task.training.add(new int[] {hero}));
        return task;
    }

    /** Returns the members that are left. */
    private static int[] hide(Task task, int[] group, int count) {
        task.hidden.add(Arrays.copyOf(group, count));
        task.given.add(Arrays.copyOfRange(group, count, group.length));
        return task.given.get(task.given.size() - 1);
    }

    /** In a shuffled order, each with its members shuffled. */
    private static List<int[]> groups(
            List<List<String>> lines, int memberColumn, int groupColumn, Map<String, Integer> numbers) {
        Map<String, Set<Integer>> groups = new LinkedHashMap<>();
        lines.forEach(line -> groups.computeIfAbsent(line.get(groupColumn), any -> new TreeSet<>())
                .add(numbers.computeIfAbsent(line.get(memberColumn), any -> numbers.size())));
        Random random = new Random(1);
        List<int[]> shuffled = new ArrayList<>();
        groups.values()
                .forEach(members -> shuffled.add(IntArrays.shuffle(
                        members.stream().mapToInt(member -> member).toArray(), random)));
        Collections.shuffle(shuffled, random);
        return shuffled;
    }

    private static Memberships memberships(Job job, List<int[]> groups) {
        EdgeList edges = new EdgeList(job.arena());
        int nodes = groups.size();
        for (int group = 0; group < groups.size(); group++) {
            for (int member : groups.get(group)) {
                edges.add(member, group, 1);
                nodes = Math.max(nodes, member + 1);
            }
        }
        return Memberships.of(job, nodes, List.of(edges), false, Aggregation.MAX);
    }

    private static String file(String name, List<int[]> groups) throws IOException {
        Path file = Project.target().resolve(name + ".bin");
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (int group = 0; group < groups.size(); group++) {
                for (int member : groups.get(group)) {
                    out.writeLong(Pairs.of(member, group));
                }
            }
        }
        return file.toString();
    }
}
