package io.medley.plugins.netcdf;

import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Makes a file for fields, with their coordinates and no values. */
final class NetcdfCreator {
  /**
   * Classic with 64-bit offsets: every reader opens it, and a kill damages only its last record.
   */
  private static final int CLASSIC = 0x0200;

  /** CDF-5, which is laid out alike but has no limit of 4 GB on a variable. */
  private static final int LARGE = 0x0020;

  private static final int MAX_CLASSIC_POINTS = 500_000_000;

  private static final int GLOBAL = -1;

  /** The attributes that do not hold for a copy. */
  private static final String STORAGE =
      "_.*|missing_value|valid_(min|max|range)|scale_factor|add_offset|bounds";

  private final int id;
  private final Map<String, Integer> dimensions = new HashMap<>();
  private final Set<String> written = new HashSet<>();
  private final Map<Integer, double[]> coordinates = new LinkedHashMap<>();

  private NetcdfCreator(int id) {
    this.id = id;
  }

  /** Takes the variables of another file that it copies, unless they are coordinates. */
  static void create(
      Path path, List<Field> fields, Optional<String> along, List<NetcdfVariable> copied)
      throws IOException {
    boolean fits = fields.stream().allMatch(field -> field.points() <= MAX_CLASSIC_POINTS);
    NetcdfCreator file =
        new NetcdfCreator(
            Libnetcdf.ask("create", path.toAbsolutePath().toString(), fits ? CLASSIC : LARGE));
    try {
      file.describe(GLOBAL, Map.of("Conventions", "CF-1.8", "source", "Medley"));
      for (Field field : fields) {
        file.define(field, along);
      }
      for (NetcdfVariable variable : copied) {
        if (file.written.add(variable.name())) {
          file.copy(variable, along);
        }
      }
      Libnetcdf.call("enddef", file.id);
      for (Map.Entry<Integer, double[]> coordinate : file.coordinates.entrySet()) {
        Libnetcdf.call("put_var_double", file.id, coordinate.getKey(), coordinate.getValue());
      }
    } finally {
      Libnetcdf.call("close", file.id);
    }
  }

  private void define(Field field, Optional<String> along) throws IOException {
    List<Field.Dimension> shape = new ArrayList<>(field.dimensions());
    along.ifPresent(name -> shape.add(0, new Field.Dimension(name, 0)));
    int variable = variable(field.name(), StoredType.DOUBLE, shape, field.attributes());
    written.add(field.name());
    if (!along.equals(Optional.of(field.name()))) {
      describe(variable, "_FillValue", StoredType.DOUBLE, StoredType.DOUBLE.fill);
    }
    List<String> auxiliary = new ArrayList<>();
    for (Coordinate coordinate : field.coordinates()) {
      List<Field.Dimension> own =
          coordinate.dimensions().stream().map(field.dimensions()::get).toList();
      if (own.size() != 1 || !own.get(0).name().equals(coordinate.name())) {
        auxiliary.add(coordinate.name());
      }
      if (written.add(coordinate.name())) {
        coordinates.put(
            variable(coordinate.name(), StoredType.DOUBLE, own, coordinate.attributes()),
            coordinate.values());
      }
    }
    if (!auxiliary.isEmpty()) {
      describe(variable, Map.of("coordinates", String.join(" ", auxiliary)));
    }
  }

  /** Writes unpacked values, in a type that the classic format has. */
  private void copy(NetcdfVariable source, Optional<String> along) throws IOException {
    boolean isContainer = !source.type().isNumber() || source.extents().isEmpty();
    List<NetcdfFile.Extent> extents =
        source.extents().stream()
            .filter(each -> !isContainer && !along.equals(Optional.of(each.name())))
            .toList();
    boolean whole = isContainer || source.text("cf_role").endsWith("_connectivity");
    StoredType type = whole ? StoredType.INT : StoredType.DOUBLE;
    Map<String, String> texts = new TreeMap<>(source.texts());
    texts.keySet().removeIf(key -> key.matches(STORAGE));
    List<Field.Dimension> shape =
        extents.stream()
            .map(each -> new Field.Dimension(each.name(), (int) each.length()))
            .toList();
    int variable = variable(source.name(), type, shape, texts);
    for (Map.Entry<String, double[]> each : new TreeMap<>(source.numbers()).entrySet()) {
      if (!each.getKey().matches(STORAGE)) {
        boolean counts = each.getKey().matches("start_index|topology_dimension");
        describe(
            variable, each.getKey(), counts ? StoredType.INT : StoredType.DOUBLE, each.getValue());
      }
    }
    if (!isContainer) {
      double[] values = new Slice(source, extents).readAll(extent -> 0);
      if (Arrays.stream(values).anyMatch(Double::isNaN)) {
        describe(variable, "_FillValue", type, type.fill);
      }
      coordinates.put(
          variable, Arrays.stream(values).map(v -> Double.isNaN(v) ? type.fill : v).toArray());
    }
  }

  private void describe(int variable, String name, StoredType type, double... numbers)
      throws IOException {
    Libnetcdf.call(
        "put_att_double", id, variable, name, type.code(), (long) numbers.length, numbers);
  }

  private int variable(
      String name, StoredType type, List<Field.Dimension> shape, Map<String, String> attributes)
      throws IOException {
    int[] ids = new int[shape.size() + 1];
    for (int d = 0; d < shape.size(); d++) {
      Field.Dimension dimension = shape.get(d);
      Integer known = dimensions.get(dimension.name());
      ids[d] =
          known != null
              ? known
              : Libnetcdf.ask("def_dim", id, dimension.name(), (long) dimension.size());
      dimensions.put(dimension.name(), ids[d]);
    }
    int variable = Libnetcdf.ask("def_var", id, name, type.code(), shape.size(), ids);
    describe(variable, attributes);
    return variable;
  }

  private void describe(int variable, Map<String, String> attributes) throws IOException {
    for (Map.Entry<String, String> attribute : new TreeMap<>(attributes).entrySet()) {
      long length = attribute.getValue().getBytes(StandardCharsets.UTF_8).length;
      Libnetcdf.call(
          "put_att_text", id, variable, attribute.getKey(), length, attribute.getValue());
    }
  }
}
