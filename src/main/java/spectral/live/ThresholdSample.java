package spectral.live;

import static spectral.graph.Pairs.first;
import static spectral.graph.Pairs.second;

import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.memory.IntArray;

/**
 * Keeps each candidate whose threshold is below the rate times its leverage. A node that drew few edges that way would set the whole
 * graph's ε, so its rate is raised in steps. It lives in the job's arena.
 */
final class ThresholdSample implements Candidates.Listener {
    private static final double[] RAISES = {1, 1.3, 1.7, 2.5, 10};
    // How far the degree matching has to scale a node's edges, as if it were not raised.
    private static final double SHORTAGE_TO_RAISE = 1.45;
    private static final double SHORTAGE_TO_LOWER = 0.85;

    private final Job job;
    private final ChangedPairs changed;
    private final Worklist nodes;
    private final IntArray steps;
    private boolean choosingAll;

    ThresholdSample(Job job) {
        this.job = job;
        changed = new ChangedPairs(job);
        nodes = new Worklist(job.arena());
        steps = job.arena().ints(0);
    }

    @Override
    public void pairChanged(long pair) {
        if (!choosingAll) {
            changed.accept(pair);
        }
    }

    /** For when most pairs have changed. */
    void chooseAllAgain() {
        choosingAll = true;
    }

    @Override
    public void degreeChanged(int node) {
        nodes.add(node);
    }

    void reportTo(MatchedSample graph, MatchedSample.Differences differences, Candidates candidates, double rate) {
        if (choosingAll) {
            choosingAll = false;
            chooseAll(graph, candidates, rate);
        }
        for (int pass = 1; ; pass++) {
            changed.drainInto(pair -> choose(pair, candidates.find(pair), rate, graph));
            nodes.forEach(job, graph::check);
            graph.settle(candidates::degree, differences);
            boolean mayStep = pass < RAISES.length;
            boolean[] stepped = {false};
            nodes.drain(job, node -> {
                if (mayStep && candidates.degree(node) > 0 && step(node, graph)) {
                    stepped[0] = true;
                    candidates.forEachPairAt(node, changed);
                }
            });
            if (!stepped[0]) {
                return;
            }
        }
    }

    /** Looks up only the kept pairs, and goes through the other candidates in the order in which they are stored. */
    private void chooseAll(MatchedSample graph, Candidates candidates, double rate) {
        for (int node = 0; node < graph.nodeCount(); node++) {
            job.tick(node);
            graph.forEachPairFrom(node, changed);
        }
        changed.drainInto(pair -> choose(pair, candidates.find(pair), rate, graph));
        candidates.forEach((pair, candidate) -> {
            if (!keepIfDrawn(pair, candidate, rate, graph)) {
                checkLoneEnds(pair, graph);
            }
        });
    }

    private void choose(long pair, Candidates.@Nullable CandidatePair candidate, double rate, MatchedSample graph) {
        if (candidate != null && keepIfDrawn(pair, candidate, rate, graph)) {
            return;
        }
        if (graph.has(pair)) {
            set(graph, pair, 0, 0);
        } else {
            checkLoneEnds(pair, graph);
        }
    }

    private boolean keepIfDrawn(long pair, Candidates.CandidatePair candidate, double rate, MatchedSample graph) {
        double raise = RAISES[Math.max(stepOf(first(pair)), stepOf(second(pair)))];
        double wanted = raise * rate * candidate.leverage();
        double probability = Math.min(wanted, candidate.probability());
        boolean drawn = candidate.threshold() < probability;
        if (drawn) {
            // Degree matching leaves alone what is kept for its own sake.
            double weight = candidate.weight() / probability;
            set(graph, pair, wanted >= 1 ? weight : 0, wanted >= 1 ? 0 : weight);
        }
        return drawn;
    }

    private void checkLoneEnds(long pair, MatchedSample graph) {
        if (!graph.isActive(first(pair)) || !graph.isActive(second(pair))) {
            nodes.add(first(pair));
            nodes.add(second(pair));
        }
    }

    private void set(MatchedSample graph, long pair, double certain, double sampled) {
        graph.set(pair, certain, sampled);
        nodes.add(first(pair));
        nodes.add(second(pair));
    }

    private int stepOf(int node) {
        return node < steps.length() ? steps.get(node) : 0;
    }

    private boolean step(int node, MatchedSample graph) {
        int step = stepOf(node);
        double shortage = graph.isActive(node) ? graph.scale(node) / RAISES[step] : Double.POSITIVE_INFINITY;
        int next = shortage > SHORTAGE_TO_RAISE
                ? Math.min(step + 1, RAISES.length - 1)
                : step > 0 && shortage < SHORTAGE_TO_LOWER && graph.scale(node) < 1 ? step - 1 : step;
        steps.growTo(node + 1L);
        steps.set(node, next);
        return next != step;
    }
}
