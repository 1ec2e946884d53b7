package spectral.bench;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;

/** Describes the hardware and the JVM, without which a time means nothing. */
final class Machine {
    private Machine() {}

    static Report report() throws IOException {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        return new Report("Machine")
                .row("Processor", "%s, %d cores", processor(system), system.getAvailableProcessors())
                .row("Memory", "%.0f GiB", system.getTotalMemorySize() / (double) (1 << 30))
                .row("System", "%s %s", system.getName(), system.getArch())
                .row("Java", "%s %s", System.getProperty("java.vm.name"), System.getProperty("java.version"));
    }

    private static String processor(OperatingSystemMXBean system) throws IOException {
        Path linux = Path.of("/proc/cpuinfo");
        if (!Files.isReadable(linux)) {
            return system.getArch();
        }
        return Files.readAllLines(linux).stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(system.getArch());
    }
}
