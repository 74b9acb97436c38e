package io.medley.inference.offline;

import com.google.common.primitives.Ints;
import io.medley.algebra.BoxTree;
import io.medley.api.model.Geometry;
import io.medley.inference.filtering.Memory;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.Piece;
import io.medley.model.observation.Sensor;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Analyses a state in pieces, each from the readings within the filter's reach of it. */
public final class Tiles {
  private static final int MAX_POINTS = 50_000;
  private static final int MAX_VALUES = 5_000_000;

  private final MemberFiles members;
  private final List<PredictedRow> readings;
  private final BlockAnalyser analyser;
  private final BlockAnalyser.Recipe filter;
  private final double reach;

  /** The places of the readings' values; none if the filter is global. */
  private final Optional<BoxTree> index;

  /** The reading that each of those places belongs to. */
  private final int[] owners;

  /** Takes a filter that has a reach. Files beyond the analyser's members are past states. */
  public Tiles(
      MemberFiles members,
      List<PredictedRow> readings,
      BlockAnalyser analyser,
      BlockAnalyser.Recipe filter) {
    this.members = members;
    this.readings = readings;
    this.analyser = analyser;
    this.filter = filter;
    List<Sensor> example = List.of(readings.get(0).reading().sensor());
    reach =
        analyser
            .reach(filter, new AnalysisInputs(members, example, List.of()).examplePlaces())
            .orElseThrow();
    index =
        Double.isFinite(reach)
            ? Optional.of(boxesAround(Block.of(readings).places().orElseThrow()))
            : Optional.empty();
    owners =
        IntStream.range(0, readings.size())
            .flatMap(k -> IntStream.range(0, readings.get(k).predicted().length).map(any -> k))
            .toArray();
  }

  private static BoxTree boxesAround(Geometry points) {
    return new BoxTree(points.size(), points.axes(), points::coordinate, points::period);
  }

  public MemberFiles members() {
    return members;
  }

  /** Cuts the fields by their size alone, so that no result depends on the machine. */
  public static List<Piece> of(MemberFiles members) {
    return cut(members, members.size());
  }

  private static List<Piece> cut(MemberFiles members, int width) {
    return Piece.cut(members.fields(), Math.max(1, Math.min(MAX_POINTS, MAX_VALUES / width)))
        .stream()
        .filter(piece -> piece.variables() > 0)
        .toList();
  }

  /** Returns the memory that the analysis of one tile needs. */
  public static double bytesOf(MemberFiles members) {
    return bytesOf(members, 0);
  }

  /** Returns it for a tile with so many past states. */
  public static double bytesOf(MemberFiles members, int lag) {
    int width = Ints.saturatedCast(members.size() * (1L + lag));
    return Memory.ofRows(
        cut(members, width).stream().mapToInt(Piece::variables).max().orElseThrow(), width);
  }

  /** Takes a row of members for each variable of a tile. */
  public TileResult analyse(Piece tile, double[][] rows) {
    Block block = Block.of(List.of(tile), members, rows);
    List<PredictedRow> near = index.isPresent() ? near(block.places().orElseThrow()) : readings;
    // A tile that no reading reaches must still be inflated like its neighbours.
    List<PredictedRow> used = near.isEmpty() ? readings.subList(0, 1) : near;
    return TileResult.of(analyser.analyse(filter, Optional.of(block), used), block);
  }

  /** Returns the readings within reach of some points, and a few more, in their order. */
  private List<PredictedRow> near(Geometry points) {
    return Arrays.stream(index.orElseThrow().near(boxesAround(points), reach))
        .map(place -> owners[place])
        .sorted()
        .distinct()
        .mapToObj(readings::get)
        .toList();
  }
}
