package spectral.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.management.ManagementFactory;

/** Picks the kernels, without loading a Vector API class on a JVM that lacks the module. */
final class KernelChoice {
    private static final String MODULE = "jdk.incubator.vector";

    private KernelChoice() {}

    public static Kernels choose() {
        if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
            return new ScalarKernels("start the JVM with --add-modules=" + MODULE + " for vector kernels");
        }
        try {
            defineVectorKernels();
            return VectorKernels.fitProcessor()
                    ? new VectorKernels()
                    : new ScalarKernels("the processor has no 256-bit vectors");
        } catch (LinkageError | IOException | IllegalAccessException incompatible) {
            return new ScalarKernels("this JVM's Vector API is not compatible: " + incompatible);
        }
    }

    /** Without the instruction, {@link Math#fma} is a thousand times slower than a product and a sum. */
    public static boolean hasFusedMultiplyAdd() {
        try {
            return Boolean.parseBoolean(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("UseFMA")
                    .getValue());
        } catch (RuntimeException | LinkageError anotherJvm) {
            return false;
        }
    }

    /** The jar holds the class as a plain resource, since Neo4j would try to link it and warn when the module is off. */
    private static synchronized void defineVectorKernels() throws IOException, IllegalAccessException {
        try {
            Class.forName("spectral.linalg.VectorKernels", false, KernelChoice.class.getClassLoader());
        } catch (ClassNotFoundException packaged) {
            try (InputStream in = KernelChoice.class.getResourceAsStream("VectorKernels.bytecode")) {
                if (in == null) {
                    throw new IOException("the jar has no vector kernels", packaged);
                }
                MethodHandles.lookup().defineClass(in.readAllBytes());
            }
        }
    }
}
