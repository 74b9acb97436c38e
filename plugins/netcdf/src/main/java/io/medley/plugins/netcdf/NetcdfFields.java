package io.medley.plugins.netcdf;

import io.medley.api.model.Field;
import io.medley.api.plugin.Suggestions;
import io.medley.api.table.FieldFile;
import io.medley.plugins.netcdf.NetcdfFile.Extent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;

/** Some variables of a file as fields. Of a variable with a time, the state is its last record. */
final class NetcdfFields implements FieldFile {
  private final NetcdfFile file;
  private final Optional<String> along;

  private final List<Slice> slices = new ArrayList<>();
  private int states = 1;

  NetcdfFields(NetcdfFile file, List<String> names, Optional<String> along) throws IOException {
    this.file = file;
    this.along = along;
    for (String name : names) {
      add(file.find(name).filter(each -> each.type().isNumber()).orElseThrow(() -> lacks(name)));
    }
  }

  private IOException lacks(String name) {
    List<String> known =
        file.variables().stream()
            .filter(each -> each.type().isNumber())
            .map(NetcdfVariable::name)
            .toList();
    return new IOException(
        String.format(
            "it has no field \"%s\".%s It has: %s",
            name, Suggestions.nearest(name, known), Suggestions.list(known)));
  }

  private void add(NetcdfVariable variable) throws IOException {
    List<String> all = variable.extents().stream().map(Extent::name).toList();
    if (along.isPresent() && !all.contains(along.get())) {
      throw new IOException(
          String.format(
              "%s has no dimension \"%s\", but: %s",
              variable.name(), along.get(), Suggestions.list(all)));
    }
    List<Extent> free = new ArrayList<>();
    double points = 1;
    for (Extent extent : variable.extents()) {
      if (isAlong(extent)) {
        states = (int) extent.length();
      } else if (extent.length() == 0) {
        throw new IOException(variable.name() + " has no values: " + extent.name() + " is empty");
      } else if (!CfCoordinates.isTime(file, extent)) {
        free.add(extent);
        points *= extent.length();
      }
    }
    if (points > Integer.MAX_VALUE || Set.copyOf(all).size() < all.size()) {
      throw new IOException(
          variable.name()
              + " has more than the limit of 2,147,483,647 points, or one dimension twice");
    }

    Slice slice = new Slice(variable, free);
    slice.cacheChunks();
    slices.add(slice);
  }

  private boolean isAlong(Extent extent) {
    return along.equals(Optional.of(extent.name()));
  }

  private ToLongFunction<Extent> indicesOf(int state) {
    return extent -> isAlong(extent) ? state : extent.length() - 1;
  }

  @Override
  public List<Field> fields() throws IOException {
    List<Field> fields = new ArrayList<>();
    Map<String, Optional<Ugrid>> meshes = new HashMap<>();
    for (Slice slice : slices) {
      NetcdfVariable variable = slice.variable();
      String name = variable.text("mesh");
      if (!meshes.containsKey(name)) {
        meshes.put(name, Ugrid.read(file, name));
      }
      Optional<Ugrid> mesh = meshes.getOrDefault(name, Optional.empty());
      fields.add(
          new Field(
                  variable.name(),
                  slice.free().stream()
                      .map(each -> new Field.Dimension(each.name(), (int) each.length()))
                      .toList(),
                  CfCoordinates.of(file, variable, slice.free(), indicesOf(0), mesh),
                  CfCoordinates.description(variable))
              .withCells(mesh.map(own -> own.cellsAlong(slice.free())).orElse(List.of())));
    }
    return fields;
  }

  @Override
  public int states() {
    return states;
  }

  @Override
  public void read(int field, int state, int from, double[] values) throws IOException {
    slices.get(field).read(indicesOf(state), from, values);
  }

  @Override
  public int write(int field, int state, int from, double[] values) throws IOException {
    return slices.get(field).write(indicesOf(state), from, values, state < states);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
