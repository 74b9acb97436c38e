package io.medley.packaging;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Turns Medley's lambdas, and its records' equals and hashCode, into ordinary code in the
 * installation's jars. Java would link each through method handles on its first use, which is a
 * fifth of a start even with a class archive.
 */
public final class CallSiteCompiler {
  private static final String OWN_PACKAGES = "/io/medley/";

  private final Map<String, ClassNode> classes = new TreeMap<>();

  private CallSiteCompiler() {}

  /** Takes the folder, and rewrites the jars below it. */
  public static void main(String[] arguments) throws IOException {
    for (Path jar : filesBelow(Path.of(arguments[0]), ".jar")) {
      FileTime date = Files.getLastModifiedTime(jar);
      try (FileSystem inside = FileSystems.newFileSystem(jar)) {
        if (Files.exists(inside.getPath(OWN_PACKAGES))) {
          new CallSiteCompiler().rewrite(inside, date);
        }
      }
      Files.setLastModifiedTime(jar, date);
    }
  }

  private static List<Path> filesBelow(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }

  private void rewrite(FileSystem jar, FileTime date) throws IOException {
    for (Path file : filesBelow(jar.getPath(OWN_PACKAGES), ".class")) {
      ClassNode type = new ClassNode();
      new ClassReader(Files.readAllBytes(file)).accept(type, 0);
      classes.put(type.name, type);
    }
    List.copyOf(classes.values()).forEach(this::compile);
    for (ClassNode type : classes.values()) {
      ClassWriter bytes = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      type.accept(bytes);
      Path file = Files.write(jar.getPath(type.name + ".class"), bytes.toByteArray());
      // The same sources give the same jar.
      Files.getFileAttributeView(file, BasicFileAttributeView.class).setTimes(date, date, date);
    }
  }

  private void compile(ClassNode type) {
    // As a member of the nest, a lambda's class may call its private body.
    ClassNode host = type.nestHostClass == null ? type : classes.get(type.nestHostClass);
    int count = 0;
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (!(instruction instanceof InvokeDynamicInsnNode site)) {
          continue;
        }
        boolean ofRecord = site.bsm.getOwner().equals("java/lang/runtime/ObjectMethods");
        if (ofRecord && site.name.equals("equals")) {
          new RecordMethods(method, site).writeEquals();
        } else if (ofRecord && site.name.equals("hashCode")) {
          new RecordMethods(method, site).writeHashCode();
        } else if (site.bsm.getName().equals("metafactory")) {
          LambdaClass lambda = new LambdaClass(type.name + "$$Lambda" + ++count, site);
          ClassNode compiled = lambda.within(Objects.requireNonNull(host));
          classes.put(compiled.name, compiled);
          method.instructions.set(site, lambda.creation());
        }
      }
    }
  }
}
