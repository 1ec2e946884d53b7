package spectral.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import spectral.server.Project;

/** Lines on logarithmic axes, as an SVG file in {@code target/plots}. */
final class Plot {
    private static final List<String> COLOURS = List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#555555");
    private static final int LEFT = 70;
    private static final int RIGHT = 470;
    private static final int TOP = 20;
    private static final int BOTTOM = 310;

    private final Map<String, List<double[]>> lines = new LinkedHashMap<>();
    private final StringBuilder svg = new StringBuilder();

    void add(String line, double x, double y) {
        lines.computeIfAbsent(line, name -> new ArrayList<>()).add(new double[] {x, y});
    }

    void write(String name, String xTitle, String yTitle) throws IOException {
        DoubleUnaryOperator toX = axis(0, LEFT, RIGHT);
        DoubleUnaryOperator toY = axis(1, BOTTOM, TOP);
        append("<text x='%d' y='%d' text-anchor='middle'>%s</text>", (LEFT + RIGHT) / 2, BOTTOM + 42, xTitle);
        append(
                "<text transform='translate(18 %d) rotate(-90)' text-anchor='middle'>%s</text>",
                (TOP + BOTTOM) / 2, yTitle);
        int index = 0;
        for (Map.Entry<String, List<double[]>> line : lines.entrySet()) {
            String colour = COLOURS.get(index++ % COLOURS.size());
            StringBuilder points = new StringBuilder();
            for (double[] point : line.getValue()) {
                double x = toX.applyAsDouble(point[0]);
                double y = toY.applyAsDouble(point[1]);
                points.append(String.format(Locale.ROOT, "%.1f,%.1f ", x, y));
                append("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>", x, y, colour);
            }
            append("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", points, colour);
            append("<text x='%d' y='%d' fill='%s'>%s</text>", RIGHT + 14, TOP + 20 * index, colour, line.getKey());
        }
        Files.writeString(
                Files.createDirectories(Project.target().resolve("plots")).resolve(name + ".svg"),
                "<svg xmlns='http://www.w3.org/2000/svg' width='720' height='365' font-family='sans-serif' font-size='13'>\n"
                        + "<rect width='720' height='365' fill='white'/>\n" + svg + "</svg>\n");
    }

    /** Draws grid lines at 1, 2 and 5 times each power of ten, and returns the mapping to pixels. */
    private DoubleUnaryOperator axis(int coordinate, int from, int to) {
        DoubleSummaryStatistics values = lines.values().stream()
                .flatMap(List::stream)
                .mapToDouble(point -> point[coordinate])
                .summaryStatistics();
        double low = values.getMin() / 1.15;
        double high = values.getMax() * 1.15;
        DoubleUnaryOperator scale = value -> from + (to - from) * Math.log(value / low) / Math.log(high / low);
        for (int power = (int) Math.floor(Math.log10(low)); Math.pow(10, power) <= high; power++) {
            for (int digit : new int[] {1, 2, 5}) {
                BigDecimal tick = BigDecimal.valueOf(digit, -power);
                if (tick.doubleValue() >= low && tick.doubleValue() <= high) {
                    gridLine(coordinate, scale.applyAsDouble(tick.doubleValue()), tick.toPlainString());
                }
            }
        }
        return scale;
    }

    private void gridLine(int coordinate, double at, String label) {
        if (coordinate == 0) {
            append("<path d='M%.1f %d V%d' stroke='#ddd'/>", at, TOP, BOTTOM);
            append("<text x='%.1f' y='%d' text-anchor='middle'>%s</text>", at, BOTTOM + 18, label);
        } else {
            append("<path d='M%d %.1f H%d' stroke='#ddd'/>", LEFT, at, RIGHT);
            append("<text x='%d' y='%.1f' text-anchor='end'>%s</text>", LEFT - 8, at + 4, label);
        }
    }

    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
    private void append(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }
}
