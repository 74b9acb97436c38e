package io.medley.plugins.netcdf;

import io.medley.api.model.Coordinate;
import io.medley.api.model.Coordinate.Role;
import io.medley.plugins.netcdf.NetcdfFile.Extent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A mesh of polygons, by the UGRID conventions.
 *
 * @param nodes the two coordinates of its nodes
 * @param faces the nodes of each face
 */
record Ugrid(
    Extent nodeDimension, Extent faceDimension, List<Coordinate> nodes, List<int[]> faces) {

  /**
   * Returns the variables that a field's mesh names as the places of its nodes, edges and faces.
   */
  static List<NetcdfVariable> coordinatesOf(NetcdfFile file, NetcdfVariable field) {
    List<NetcdfVariable> all = new ArrayList<>();
    for (NetcdfVariable mesh : file.named(field.text("mesh"))) {
      for (String location : List.of("node", "edge", "face")) {
        all.addAll(file.named(mesh.text(location + "_coordinates")));
      }
    }
    return all;
  }

  /** Reads a mesh, if the file has it with its faces. */
  static Optional<Ugrid> read(NetcdfFile file, String name) throws IOException {
    Optional<NetcdfVariable> mesh = file.find(name);
    Optional<NetcdfVariable> table =
        mesh.flatMap(own -> file.find(own.text("face_node_connectivity")));
    List<NetcdfVariable> places =
        file.named(mesh.map(own -> own.text("node_coordinates")).orElse(""));
    if (table.isEmpty() || places.size() < 2) {
      return Optional.empty();
    }
    List<Extent> shape = table.get().extents();
    List<Extent> along = places.get(0).extents();
    if (shape.size() != 2 || along.size() != 1 || !along.equals(places.get(1).extents())) {
      throw new IOException(
          "the mesh "
              + name
              + " needs coordinates along one dimension of nodes, and a table of each face's nodes");
    }
    List<Coordinate> nodes = new ArrayList<>();
    for (NetcdfVariable each : places.subList(0, 2)) {
      nodes.add(CfCoordinates.read(each, along, extent -> 0));
    }
    int byFace = shape.get(1).name().equals(mesh.orElseThrow().text("face_dimension")) ? 1 : 0;
    return Optional.of(
        new Ugrid(
            along.get(0),
            shape.get(byFace),
            nodes,
            faces(table.get(), byFace, along.get(0).length())));
  }

  private static List<int[]> faces(NetcdfVariable table, int byFace, long nodes)
      throws IOException {
    double[] entries = new Slice(table, table.extents()).readAll(extent -> 0);
    double start = Arrays.stream(table.number("start_index")).findFirst().orElse(0);
    if (Arrays.stream(entries).anyMatch(entry -> entry - start >= nodes)) {
      throw new IOException(
          table.name()
              + " names a node beyond the mesh's "
              + nodes
              + ". If it counts from 1, it needs start_index = 1");
    }
    int count = (int) table.extents().get(byFace).length();
    int corners = (int) table.extents().get(1 - byFace).length();
    // A face with fewer corners is padded with missing or negative entries.
    return IntStream.range(0, count)
        .mapToObj(
            face ->
                IntStream.range(0, corners)
                    .mapToDouble(
                        k -> entries[byFace == 0 ? face * corners + k : k * count + face] - start)
                    .filter(node -> node >= 0)
                    .mapToInt(node -> (int) node)
                    .toArray())
        .toList();
  }

  /**
   * Returns the cells of a field on the nodes, or the faces around each node for one on the faces.
   */
  List<int[]> cellsAlong(List<Extent> dimensions) {
    if (!dimensions.contains(faceDimension)) {
      return dimensions.contains(nodeDimension) ? faces : List.of();
    }
    int[][] around = new int[(int) nodeDimension.length()][0];
    for (int face = 0; face < faces.size(); face++) {
      for (int node : faces.get(face)) {
        around[node] = Arrays.copyOf(around[node], around[node].length + 1);
        around[node][around[node].length - 1] = face;
      }
    }
    return List.of(around);
  }

  /** Returns the mean of each face's nodes, as coordinates along a field's dimension. */
  List<Coordinate> centres(int dimension) {
    int north = nodes.get(0).role() == Role.LATITUDE ? 0 : 1;
    double[][] centres = new double[2][];
    Arrays.setAll(centres, k -> means(node -> nodes.get(k).values()[node]));
    if (nodes.get(north).role() == Role.LATITUDE) {
      double[] up = Arrays.stream(nodes.get(north).values()).map(Math::toRadians).toArray();
      double[] east = Arrays.stream(nodes.get(1 - north).values()).map(Math::toRadians).toArray();
      double[] x = means(node -> Math.cos(up[node]) * Math.cos(east[node]));
      double[] y = means(node -> Math.cos(up[node]) * Math.sin(east[node]));
      double[] z = means(node -> Math.sin(up[node]));
      Arrays.setAll(centres[north], k -> Math.toDegrees(Math.atan2(z[k], Math.hypot(x[k], y[k]))));
      Arrays.setAll(centres[1 - north], k -> Math.toDegrees(Math.atan2(y[k], x[k])));
    }
    List<Coordinate> all = new ArrayList<>();
    for (Coordinate own : nodes) {
      String name =
          own.name().contains("node") ? own.name().replace("node", "face") : "face_" + own.name();
      Map<String, String> attributes = new TreeMap<>(own.attributes());
      attributes.keySet().retainAll(Set.of("units", "standard_name", "axis"));
      all.add(
          new Coordinate(
              name, own.role(), List.of(dimension), centres[all.size()], own.period(), attributes));
    }
    return all;
  }

  private double[] means(IntToDoubleFunction atNode) {
    return faces.stream()
        .mapToDouble(face -> Arrays.stream(face).mapToDouble(atNode).average().orElse(Double.NaN))
        .toArray();
  }
}
