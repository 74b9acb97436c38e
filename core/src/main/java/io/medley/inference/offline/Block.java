package io.medley.inference.offline;

import com.google.common.collect.ObjectArrays;
import com.google.common.primitives.Doubles;
import io.medley.api.math.Ensemble;
import io.medley.api.model.Bounds;
import io.medley.api.model.Geometry;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.Piece;
import io.medley.model.transform.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Rows that are analysed together.
 *
 * @param rows after the members, each may have those of a smoother's past states, newest first
 * @param places none unless each has one
 */
public record Block(double[][] rows, Optional<Geometry> places, List<Bounds> bounds) {
  /** Returns the predictions of some rows of readings. */
  static Block of(List<PredictedRow> readings) {
    double[][] rows =
        readings.stream().flatMap(row -> Stream.of(row.predicted())).toArray(double[][]::new);
    return new Block(
        rows,
        joined(readings.stream().map(PredictedRow::places).toList()),
        Collections.nCopies(rows.length, Bounds.NONE));
  }

  /** Returns the variables of some pieces. */
  static Block of(List<Piece> pieces, MemberFiles members, double[][] rows) {
    List<Bounds> bounds = new ArrayList<>();
    pieces.forEach(
        piece ->
            bounds.addAll(Collections.nCopies(piece.variables(), members.boundsOf(piece.field()))));
    for (int i = 0; i < rows.length; i++) {
      if (bounds.get(i).isLimited()) {
        Range range = Range.of(bounds.get(i));
        rows[i] = Arrays.stream(rows[i]).map(range::mirror).toArray();
      }
    }
    return new Block(
        rows,
        joined(
            pieces.stream()
                .map(piece -> Optional.of(piece.field().places(piece.points())))
                .toList()),
        bounds);
  }

  /** Returns the places of some parts together, if each has some and all share a space. */
  public static Optional<Geometry> joined(List<Optional<Geometry>> parts) {
    List<Geometry> all = parts.stream().flatMap(Optional::stream).toList();
    return all.size() == parts.size()
            && all.stream().allMatch(each -> each.sharesSpaceWith(all.get(0)))
        ? Optional.of(Geometry.join(all))
        : Optional.empty();
  }

  /** Returns its rows with any past states below the present. A shorter row has none but zeros. */
  Ensemble ensemble(int members) {
    int width = rows[0].length;
    if (width == members) {
      return Ensemble.of(rows);
    }
    double[][] stacked = new double[width / members * rows.length][];
    for (int k = 0; k < stacked.length; k++) {
      double[] row = rows[k % rows.length];
      int first = Math.min(k / rows.length * members, row.length);
      stacked[k] = Arrays.copyOfRange(row, first, first + members);
    }
    return Ensemble.of(stacked, rows.length);
  }

  /** Returns its rows again from such an ensemble, whose states may have further ones. */
  double[][] rowsIn(Ensemble ensemble) {
    double[][] joined = Arrays.copyOf(ensemble.rows(), rows.length);
    for (int k = ensemble.dimension(); k < ensemble.rows().length; k++) {
      int row = k % ensemble.dimension();
      if (row < joined.length) {
        joined[row] = Doubles.concat(joined[row], ensemble.rows()[k]);
      }
    }
    return joined;
  }

  Block followedBy(Block other) {
    return new Block(
        ObjectArrays.concat(rows, other.rows, double[].class),
        joined(List.of(places, other.places)),
        Stream.concat(bounds.stream(), other.bounds.stream()).toList());
  }
}
