package io.medley.plugins.operators.grid;

import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import io.medley.api.plugin.SettingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Turns a place into the corners of its cell, for interpolation that is linear along each
 * dimension.
 */
public final class CellLocator {
  private final Field field;
  private final List<Coordinate> given;
  private final List<CellSearch> searches = new ArrayList<>();
  private final Set<Integer> settled = new HashSet<>();
  private boolean isGlobal;

  /** A station on a mesh's point may seem just beside it, so a corner this light may be lacking. */
  private double negligible;

  /**
   * Prepares for places that have a value of each of some coordinates.
   *
   * @throws SettingException for the key {@code at}, if they do not single out a cell
   */
  public CellLocator(Field field, List<Coordinate> given) {
    this.field = field;
    this.given = given;
    List<Coordinate> waiting = new ArrayList<>(given);
    waiting.sort(
        Comparator.<Coordinate>comparingInt(each -> each.dimensions().size())
            .thenComparing(Coordinate::role));
    while (!waiting.isEmpty()) {
      searches.add(search(waiting.remove(0), waiting));
    }
    for (int d = 0; d < field.dimensions().size(); d++) {
      if (!settled.contains(d) && field.dimensions().get(d).size() > 1) {
        int dimension = d;
        String lacking =
            field.coordinates().stream()
                .filter(each -> each.dimensions().contains(dimension))
                .map(Coordinate::name)
                .collect(Collectors.joining(" or "));
        throw new SettingException(
            "at",
            field.name() + " also changes with " + lacking + "; give its column, or a number");
      }
    }
  }

  private CellSearch search(Coordinate coordinate, List<Coordinate> waiting) {
    List<Integer> open =
        coordinate.dimensions().stream().filter(d -> !settled.contains(d)).toList();
    Optional<Coordinate> partner =
        waiting.stream().filter(other -> other.dimensions().equals(open)).findFirst();
    settled.addAll(open);
    if (open.size() == 1 && partner.isEmpty()) {
      AxisSearch line = new AxisSearch(field, coordinate, open.get(0), given.indexOf(coordinate));
      isGlobal |= coordinate.role() == Coordinate.Role.LONGITUDE && line.isClosed();
      return line;
    }
    if (open.size() == 1
        && open.equals(coordinate.dimensions())
        && areHorizontal(coordinate, partner.orElseThrow())) {
      waiting.remove(partner.orElseThrow());
      negligible = Triangle.EDGE;
      return new MeshSearch(
          field,
          coordinate,
          partner.get(),
          given.indexOf(coordinate),
          given.indexOf(partner.get()));
    }
    if (open.size() == 2 && partner.isPresent() && open.equals(coordinate.dimensions())) {
      waiting.remove(partner.get());
      return new CurvilinearSearch(
          field,
          coordinate,
          partner.get(),
          given.indexOf(coordinate),
          given.indexOf(partner.get()));
    }
    throw new SettingException(
        "at",
        "the coordinate "
            + coordinate.name()
            + " does not lead to a cell of "
            + field.name()
            + ". Give one coordinate for each dimension, or two for that of a mesh");
  }

  private static boolean areHorizontal(Coordinate first, Coordinate second) {
    return first.role() == Coordinate.Role.LATITUDE
        ? second.role() == Coordinate.Role.LONGITUDE
        : first.role() == Coordinate.Role.PLAIN && second.role() == Coordinate.Role.PLAIN;
  }

  /** Returns the corners around a place, whose weights add up to 1; none if it is off the grid. */
  public List<Corner> around(double[] place) {
    List<Corner> corners = refine(new Corner(0, 1), place);
    return corners.isEmpty() && isGlobal ? acrossThePole(place) : corners;
  }

  private List<Corner> refine(Corner whole, double[] place) {
    List<Corner> corners = List.of(whole);
    for (CellSearch search : searches) {
      List<Corner> finer = new ArrayList<>();
      for (Corner corner : corners) {
        List<Corner> parts = search.refine(corner, place);
        if (parts.isEmpty() && Math.abs(corner.weight()) >= negligible) {
          return parts;
        }
        finer.addAll(parts);
      }
      corners = finer;
    }
    return negligible > 0 ? withoutLacking(corners) : corners;
  }

  private List<Corner> withoutLacking(List<Corner> corners) {
    List<Corner> kept =
        corners.stream()
            .filter(each -> Math.abs(each.weight()) >= negligible || !field.isMasked(each.point()))
            .toList();
    double total = kept.stream().mapToDouble(Corner::weight).sum();
    return kept.stream().map(each -> new Corner(each.point(), each.weight() / total)).toList();
  }

  /** Beyond a global grid's last latitude, the next point lies on that same circle, opposite. */
  private List<Corner> acrossThePole(double[] place) {
    int north = field.coordinate(Coordinate.Role.LATITUDE).map(given::indexOf).orElse(-1);
    int east = given.indexOf(field.coordinate(Coordinate.Role.LONGITUDE).orElseThrow());
    if (north < 0 || given.get(north).values().length < 2) {
      return List.of();
    }
    double sign = Math.signum(place[north]);
    double[] circles =
        Arrays.stream(given.get(north).values()).map(v -> sign * v).sorted().toArray();
    double last = circles[circles.length - 1];
    double beyond = sign * place[north] - last;
    if (beyond <= 0 || 90 - last > 1.01 * (last - circles[circles.length - 2])) {
      return List.of();
    }
    double share = beyond / (2 * (90 - last));
    double[] moved = place.clone();
    moved[north] = sign * last;
    List<Corner> corners = new ArrayList<>(refine(new Corner(0, 1 - share), moved));
    moved[east] += 180;
    corners.addAll(refine(new Corner(0, share), moved));
    return corners;
  }
}
