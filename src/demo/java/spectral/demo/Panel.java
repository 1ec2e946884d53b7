package spectral.demo;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.awt.Color;
import java.awt.image.BufferedImage;

/** One graph drawn in light on a dark square. Light adds up, so a single bridge shows beside a crowd of edges. */
final class Panel {
    static final int SIZE = 900;
    static final Color BACKGROUND = new Color(0x0d1117);

    private static final int MARGIN = 36;
    private static final float EDGE_LIGHT = 0.28f;
    private static final float NODE_LIGHT = 4;

    private final Layout layout;
    private final float[][] colours;
    private final float[] light = new float[3 * SIZE * SIZE];

    Panel(Layout layout, EdgeList graph) {
        this.layout = layout;
        colours = new float[graph.nodeCount()][];
        for (int node = 0; node < colours.length; node++) {
            colours[node] = Color.getHSBColor(layout.hue()[node], 0.82f, 1).getRGBColorComponents(null);
        }
        // A pair is drawn once, or its repeats would pass for edges that the sparsifier removed.
        LongSet drawn = new LongOpenHashSet(graph.edgeCount());
        for (int edge = 0; edge < graph.edgeCount(); edge++) {
            int low = Math.min(graph.sources()[edge], graph.targets()[edge]);
            int high = Math.max(graph.sources()[edge], graph.targets()[edge]);
            if (graph.counts(edge) && drawn.add((long) low * colours.length + high)) {
                line(low, high);
            }
        }
        double radius = Math.max(0.6, Math.min(5, 70 / Math.sqrt(colours.length)));
        for (int node = 0; node < colours.length; node++) {
            dot(node, radius);
        }
    }

    void copyTo(BufferedImage image, int left, int top) {
        for (int y = 0; y < SIZE; y++) {
            for (int x = 0; x < SIZE; x++) {
                int at = 3 * (y * SIZE + x);
                int red = exposed(light[at], BACKGROUND.getRed());
                int green = exposed(light[at + 1], BACKGROUND.getGreen());
                int blue = exposed(light[at + 2], BACKGROUND.getBlue());
                image.setRGB(left + x, top + y, (red << 16) | (green << 8) | blue);
            }
        }
    }

    /** Saturates slowly, so that ten times the edges still looks denser. */
    private static int exposed(float light, int background) {
        return (int) (background + (255 - background) * light / (1 + light));
    }

    private void line(int from, int to) {
        double x = pixel(layout.x()[from]);
        double y = pixel(layout.y()[from]);
        double dx = pixel(layout.x()[to]) - x;
        double dy = pixel(layout.y()[to]) - y;
        int steps = (int) Math.ceil(Math.hypot(dx, dy));
        for (int step = 0; step < steps; step++) {
            float along = (step + 0.5f) / steps;
            spot(x + along * dx, y + along * dy, colours[from], colours[to], along);
        }
    }

    /** Shares a point's light among the four pixels around it. */
    private void spot(double x, double y, float[] from, float[] to, float along) {
        int at = 3 * (SIZE * (int) y + (int) x);
        float right = (float) (x - (int) x);
        float down = (float) (y - (int) y);
        for (int channel = 0; channel < 3; channel++) {
            float amount = EDGE_LIGHT * (from[channel] + along * (to[channel] - from[channel]));
            light[at + channel] += amount * (1 - right) * (1 - down);
            light[at + channel + 3] += amount * right * (1 - down);
            light[at + channel + 3 * SIZE] += amount * (1 - right) * down;
            light[at + channel + 3 * SIZE + 3] += amount * right * down;
        }
    }

    private void dot(int node, double radius) {
        double centreX = pixel(layout.x()[node]);
        double centreY = pixel(layout.y()[node]);
        for (int y = (int) (centreY - radius); y <= centreY + radius + 1; y++) {
            for (int x = (int) (centreX - radius); x <= centreX + radius + 1; x++) {
                float cover = (float) Math.max(0, Math.min(1, radius + 0.5 - Math.hypot(x - centreX, y - centreY)));
                for (int channel = 0; channel < 3; channel++) {
                    light[3 * (y * SIZE + x) + channel] += NODE_LIGHT * cover * cover * colours[node][channel];
                }
            }
        }
    }

    private static double pixel(double place) {
        return MARGIN + place * (SIZE - 2 * MARGIN);
    }
}
