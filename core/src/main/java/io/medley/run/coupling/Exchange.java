package io.medley.run.coupling;

import io.medley.io.field.Piece;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * What passes between the rows in memory and one member's restart file.
 *
 * @param pieces those that are written before the run; the parent's file has the rest
 * @param values one for each of their variables
 * @param result takes the new state in parts, each with its first row, as the file is checked
 */
record Exchange(List<Piece> pieces, double[] values, ObjIntConsumer<double[]> result) {
  static final ObjIntConsumer<double[]> UNREAD = (part, first) -> {};
}
