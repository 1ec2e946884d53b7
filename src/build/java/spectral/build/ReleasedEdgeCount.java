package spectral.build;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Gives the compiled {@code Summary} its released {@code long edgeCount}, beside the {@code Long} that a null column needs.
 * Java cannot declare both, but the JVM links a field by name and type, and Neo4j makes no column of a synthetic one.
 */
public final class ReleasedEdgeCount {
    private static final String NAME = "edgeCount";
    private static final String LONG = "J";

    private ReleasedEdgeCount() {}

    public static void main(String[] arguments) throws IOException {
        Path file = Path.of(arguments[0]);
        ClassNode summary = new ClassNode();
        new ClassReader(Files.readAllBytes(file)).accept(summary, 0);
        if (summary.fields.stream().anyMatch(field -> field.name.equals(NAME) && field.desc.equals(LONG))) {
            return;
        }
        summary.fields.add(
                new FieldNode(Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC, NAME, LONG, null, null));
        for (MethodNode method : summary.methods) {
            for (AbstractInsnNode instruction : method.instructions.toArray()) {
                if (method.name.equals("<init>") && instruction.getOpcode() == Opcodes.RETURN) {
                    method.instructions.insertBefore(instruction, assignment(summary.name));
                }
            }
        }
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        summary.accept(writer);
        Files.write(file, writer.toByteArray());
    }

    /** {@code this.edgeCount = releasedEdgeCount()}. */
    private static InsnList assignment(String owner) {
        InsnList code = new InsnList();
        code.add(new VarInsnNode(Opcodes.ALOAD, 0));
        code.add(new VarInsnNode(Opcodes.ALOAD, 0));
        code.add(new MethodInsnNode(Opcodes.INVOKEVIRTUAL, owner, "releasedEdgeCount", "()" + LONG));
        code.add(new FieldInsnNode(Opcodes.PUTFIELD, owner, NAME, LONG));
        return code;
    }
}
