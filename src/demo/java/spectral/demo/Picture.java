package spectral.demo;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;

/** A graph and its sparsifier side by side, in one layout and with the same light for every edge. */
final class Picture {
    private static final int HEADING = 100;

    private final BufferedImage image =
            new BufferedImage(2 * Panel.SIZE, HEADING + Panel.SIZE, BufferedImage.TYPE_INT_RGB);

    Picture(Layout layout, EdgeList graph, EdgeList sparsifier) {
        for (int y = 0; y < HEADING; y++) {
            for (int x = 0; x < image.getWidth(); x++) {
                image.setRGB(x, y, Panel.BACKGROUND.getRGB());
            }
        }
        new Panel(layout, graph).copyTo(image, 0, HEADING);
        new Panel(layout, sparsifier).copyTo(image, Panel.SIZE, HEADING);
    }

    /** Writes the headings, and returns false if this machine cannot draw text. */
    boolean caption(String before, String after) {
        try {
            Graphics2D graphics = image.createGraphics();
            graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
            heading(graphics, 0, "Graph", before);
            heading(graphics, Panel.SIZE, "Sparsifier", after);
            graphics.dispose();
            return true;
        } catch (RuntimeException | LinkageError | InternalError e) {
            // Which of these the JDK throws depends on whether fonts, fontconfig or FreeType is missing.
            return false;
        }
    }

    void save(Path file) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            ImageIO.write(image, "png", out);
        }
    }

    private static void heading(Graphics2D graphics, int left, String title, String detail) {
        graphics.setColor(new Color(0xf0f6fc));
        graphics.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 34));
        centred(graphics, title, left, 56);
        graphics.setColor(new Color(0x9ba7b4));
        graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 26));
        centred(graphics, detail, left, 94);
    }

    private static void centred(Graphics2D graphics, String text, int left, int baseline) {
        graphics.drawString(text, left + (Panel.SIZE - graphics.getFontMetrics().stringWidth(text)) / 2, baseline);
    }
}
