package io.medley.packaging;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A record's equals or hashCode, as {@link java.lang.runtime.ObjectMethods} would make it. */
final class RecordMethods {
  private static final Type OBJECTS = Type.getType(Objects.class);

  private final MethodNode method;
  private final GeneratorAdapter code;
  private final Type record;
  private final List<Handle> fields;

  /** Takes a method that consists of the call site. */
  RecordMethods(MethodNode method, InvokeDynamicInsnNode site) {
    this.method = method;
    code = new GeneratorAdapter(method, method.access, method.name, method.desc);
    record = (Type) site.bsmArgs[0];
    fields = Arrays.stream(site.bsmArgs).skip(2).map(Handle.class::cast).toList();
    method.instructions.clear();
    method.localVariables = null;
  }

  void writeEquals() {
    Label differs = new Label();
    code.loadArg(0);
    code.instanceOf(record);
    code.ifZCmp(GeneratorAdapter.EQ, differs);
    for (Handle field : fields) {
      code.loadThis();
      getBoxed(field);
      code.loadArg(0);
      code.checkCast(record);
      getBoxed(field);
      code.invokeStatic(OBJECTS, Method.getMethod("boolean equals(Object, Object)"));
      code.ifZCmp(GeneratorAdapter.EQ, differs);
    }
    code.push(true);
    code.returnValue();
    code.mark(differs);
    method.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    code.push(false);
    code.returnValue();
  }

  void writeHashCode() {
    code.push(0);
    for (Handle field : fields) {
      code.push(31);
      code.math(GeneratorAdapter.MUL, Type.INT_TYPE);
      code.loadThis();
      getBoxed(field);
      code.invokeStatic(OBJECTS, Method.getMethod("int hashCode(Object)"));
      code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
    }
    code.returnValue();
  }

  private void getBoxed(Handle field) {
    Type type = Type.getType(field.getDesc());
    code.getField(record, field.getName(), type);
    code.valueOf(type);
  }
}
