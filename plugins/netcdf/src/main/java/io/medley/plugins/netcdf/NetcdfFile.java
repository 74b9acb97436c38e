package io.medley.plugins.netcdf;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** An open file, and the variables of its root group. */
final class NetcdfFile implements Closeable {
  private static final int MAX_NAME_BYTES = 257;
  private static final int MAX_DIMENSIONS = 1024;

  private final int id;
  private final Map<String, NetcdfVariable> variables = new LinkedHashMap<>();
  private boolean closed;

  /** A dimension. */
  record Extent(String name, long length, boolean unlimited) {}

  /** Creates the object that takes ownership of the file. */
  interface Owner<T> {
    T of(NetcdfFile file) throws IOException;
  }

  private NetcdfFile(int id) {
    this.id = id;
  }

  static <T> T open(Path path, boolean writable, Owner<T> owner) throws IOException {
    ClassicHeader.requireComplete(path);
    // The library would take some relative paths for addresses on a network.
    NetcdfFile file =
        new NetcdfFile(Libnetcdf.ask("open", path.toAbsolutePath().toString(), writable ? 1 : 0));
    try {
      file.readVariables();
      return owner.of(file);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private void readVariables() throws IOException {
    int[] count = new int[1];
    int[] unlimited = new int[MAX_DIMENSIONS];
    Libnetcdf.call("inq_unlimdims", id, count, unlimited);
    Set<Integer> growing =
        Arrays.stream(unlimited, 0, count[0]).boxed().collect(Collectors.toSet());
    for (int number = 0, all = Libnetcdf.ask("inq_nvars", id); number < all; number++) {
      byte[] name = new byte[MAX_NAME_BYTES];
      int[] type = new int[1];
      int[] dimensions = new int[MAX_DIMENSIONS];
      int attributes = Libnetcdf.ask("inq_var", id, number, name, type, count, dimensions);
      List<Extent> extents = new ArrayList<>();
      for (int dimension : Arrays.copyOf(dimensions, count[0])) {
        byte[] own = new byte[MAX_NAME_BYTES];
        long[] length = new long[1];
        Libnetcdf.call("inq_dim", id, dimension, own, length);
        extents.add(new Extent(nameIn(own), length[0], growing.contains(dimension)));
      }
      NetcdfVariable variable =
          new NetcdfVariable(
              id,
              number,
              nameIn(name),
              StoredType.of(type[0]),
              extents,
              new HashMap<>(),
              new HashMap<>(),
              new HashMap<>());
      for (int k = 0; k < attributes; k++) {
        Libnetcdf.call("inq_attname", id, number, k, name);
        readAttribute(variable, nameIn(name));
      }
      variables.put(variable.name(), variable);
    }
  }

  private static String nameIn(byte[] bytes) {
    return Libnetcdf.text(bytes, 0, bytes.length);
  }

  private void readAttribute(NetcdfVariable variable, String name) throws IOException {
    int[] code = new int[1];
    long[] length = new long[1];
    Libnetcdf.call("inq_att", id, variable.id(), name, code, length);
    StoredType type = StoredType.of(code[0]);
    variable.types().put(name, type);
    int count = (int) length[0];
    if (count > 0 && type == StoredType.CHAR) {
      byte[] text = new byte[count];
      Libnetcdf.call("get_att_text", id, variable.id(), name, text);
      variable.texts().put(name, Libnetcdf.text(text, 0, count));
    } else if (count > 0 && type == StoredType.STRING) {
      List<String> parts = Libnetcdf.strings(count, "get_att_string", id, variable.id(), name);
      variable.texts().put(name, String.join(" ", parts));
    } else if (count > 0 && type.isNumber()) {
      double[] numbers = new double[count];
      Libnetcdf.call("get_att_double", id, variable.id(), name, numbers);
      variable.numbers().put(name, numbers);
    }
  }

  Collection<NetcdfVariable> variables() {
    return variables.values();
  }

  Optional<NetcdfVariable> find(String name) {
    return Optional.ofNullable(variables.get(name));
  }

  /** Returns the variables that an attribute lists, as in "lat lon" or "crs: x y". */
  List<NetcdfVariable> named(String names) {
    return Arrays.stream(names.split("[:\\s]+")).flatMap(name -> find(name).stream()).toList();
  }

  /** Returns the variable that gives a dimension's values, by having its name. */
  Optional<NetcdfVariable> coordinateOf(Extent dimension) {
    return find(dimension.name).filter(each -> each.extents().equals(List.of(dimension)));
  }

  @Override
  public synchronized void close() throws IOException {
    // The library gives the number to the next file that is opened.
    if (!closed) {
      closed = true;
      Libnetcdf.call("close", id);
    }
  }
}
