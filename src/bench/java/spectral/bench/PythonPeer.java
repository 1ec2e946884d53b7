package spectral.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import spectral.demo.BadInputException;
import spectral.server.Project;

/** Runs one of the scripts in {@code src/bench/python}, which prints a figure on each line. */
final class PythonPeer {
    private PythonPeer() {}

    /** {@code needs} names the packages, for the error if it does not print so many figures. */
    static double[] figures(String script, int count, String needs, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                System.getProperty("python", "/usr/bin/python3"),
                Project.root().resolve("src/bench/python").resolve(script).toString()));
        command.addAll(List.of(arguments));
        double[] figures = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start()
                .inputReader()
                .lines()
                .mapToDouble(Double::parseDouble)
                .toArray();
        if (figures.length < count) {
            throw new BadInputException(
                    script + " did not run. Install " + needs + ", or give a Python that has that with -Dpython.");
        }
        return figures;
    }
}
