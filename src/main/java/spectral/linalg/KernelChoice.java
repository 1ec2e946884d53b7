package spectral.linalg;

/** Picks the kernels, without loading a Vector API class on a JVM that lacks the module. */
final class KernelChoice {
    private static final String MODULE = "jdk.incubator.vector";

    private KernelChoice() {}

    static Kernels choose() {
        if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
            return new ScalarKernels("start the JVM with --add-modules=" + MODULE + " for vector kernels");
        }
        try {
            return VectorKernels.fitProcessor()
                    ? new VectorKernels()
                    : new ScalarKernels("the processor has no 256-bit vectors");
        } catch (LinkageError incompatible) {
            return new ScalarKernels("this JVM's Vector API is not compatible: " + incompatible);
        }
    }
}
