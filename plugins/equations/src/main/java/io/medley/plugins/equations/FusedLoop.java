package io.medley.plugins.equations;

import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Compiles arithmetic into one loop over the members, which keeps what it needs only itself in
 * registers. For d = (a - b) * c it writes the bytecode of
 *
 * <pre>
 * double[] a = rows[0], b = rows[1], c = rows[2], d = rows[4];
 * for (int j = 0; j &lt; d.length; j++) {
 *   d[j] = (a[j] - b[j]) * c[j];
 * }
 * </pre>
 */
final class FusedLoop {
  /** The JIT compiles no method of over 8,000 bytes. */
  static final int MAX_INSTRUCTIONS = 100;

  /** The JIT vectorises no long loop, and divisions are worth that, so they keep their own. */
  private static final Map<Operation, Integer> OPCODES =
      Map.of(
          Operation.ADD, Opcodes.DADD,
          Operation.SUBTRACT, Opcodes.DSUB,
          Operation.MULTIPLY, Opcodes.DMUL);

  private static final String OBJECT = "java/lang/Object";

  // The first local variables.
  private static final int ROWS = 1;
  private static final int MEMBER = 2;

  private final MethodVisitor code;

  // By node, the local variables that hold its row and its value for the present member.
  private final Map<Integer, Integer> rows = new HashMap<>();
  private final Map<Integer, Integer> values = new HashMap<>();
  private int nextLocal = MEMBER + 1;

  private FusedLoop(MethodVisitor code) {
    this.code = code;
  }

  static boolean takes(Instruction instruction) {
    return OPCODES.containsKey(instruction.operation());
  }

  /** Returns what runs the instructions on a program's rows. */
  @SuppressWarnings("unchecked")
  static Consumer<double[][]> of(List<Instruction> instructions) {
    ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    String[] interfaces = {Type.getInternalName(Consumer.class)};
    type.visit(Opcodes.V17, 0, Type.getInternalName(FusedLoop.class), null, OBJECT, interfaces);
    writeConstructor(type.visitMethod(0, "<init>", "()V", null, null));
    new FusedLoop(type.visitMethod(Opcodes.ACC_PUBLIC, "accept", "(L" + OBJECT + ";)V", null, null))
        .writeLoop(instructions);
    try {
      // A hidden class is unloaded when it is no longer used.
      Class<?> loop =
          MethodHandles.lookup().defineHiddenClass(type.toByteArray(), true).lookupClass();
      return (Consumer<double[][]>) loop.getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the equations do not compile", e);
    }
  }

  private static void writeConstructor(MethodVisitor code) {
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }

  private void writeLoop(List<Instruction> instructions) {
    int last = instructions.get(instructions.size() - 1).result();
    Set<Integer> computed = new HashSet<>();
    for (Instruction each : instructions) {
      for (int operand : new int[] {each.left(), each.right()}) {
        if (!computed.contains(operand)) {
          rows.computeIfAbsent(operand, this::fetchRow);
        }
      }
      computed.add(each.result());
      if (each.lastReader() > last) {
        rows.put(each.result(), fetchRow(each.result()));
      }
    }
    Label test = new Label();
    Label end = new Label();
    code.visitInsn(Opcodes.ICONST_0);
    code.visitVarInsn(Opcodes.ISTORE, MEMBER);
    code.visitLabel(test);
    code.visitVarInsn(Opcodes.ILOAD, MEMBER);
    pushRow(last);
    code.visitInsn(Opcodes.ARRAYLENGTH);
    code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
    instructions.forEach(this::write);
    code.visitIincInsn(MEMBER, 1);
    code.visitJumpInsn(Opcodes.GOTO, test);
    code.visitLabel(end);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }

  /** Returns the local variable into which it has put a node's row. */
  private int fetchRow(int node) {
    code.visitVarInsn(Opcodes.ALOAD, ROWS);
    code.visitTypeInsn(Opcodes.CHECKCAST, "[[D");
    code.visitLdcInsn(node);
    code.visitInsn(Opcodes.AALOAD);
    code.visitVarInsn(Opcodes.ASTORE, nextLocal);
    return nextLocal++;
  }

  private void write(Instruction instruction) {
    pushValue(instruction.left());
    pushValue(instruction.right());
    code.visitInsn(Objects.requireNonNull(OPCODES.get(instruction.operation())));
    keep(instruction.result());
    if (rows.containsKey(instruction.result())) {
      pushRow(instruction.result());
      code.visitVarInsn(Opcodes.ILOAD, MEMBER);
      pushValue(instruction.result());
      code.visitInsn(Opcodes.DASTORE);
    }
  }

  private void pushRow(int node) {
    code.visitVarInsn(Opcodes.ALOAD, Objects.requireNonNull(rows.get(node)));
  }

  private void pushValue(int node) {
    if (!values.containsKey(node)) {
      pushRow(node);
      code.visitVarInsn(Opcodes.ILOAD, MEMBER);
      code.visitInsn(Opcodes.DALOAD);
      keep(node);
    }
    code.visitVarInsn(Opcodes.DLOAD, Objects.requireNonNull(values.get(node)));
  }

  /** Moves a node's value from the stack into a local variable, of which a double takes two. */
  private void keep(int node) {
    code.visitVarInsn(Opcodes.DSTORE, nextLocal);
    values.put(node, nextLocal);
    nextLocal += 2;
  }
}
