package io.medley.io.field;

import com.google.common.primitives.Doubles;
import io.medley.api.model.Field;
import io.medley.api.table.FieldFile;
import io.medley.api.table.Format;
import io.medley.config.error.BadInputException;
import io.medley.config.text.Text;
import io.medley.io.storage.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** An open file whose fields must lie on known grids. Its faults name the file. */
public final class OpenFields implements AutoCloseable {
  private final Path path;
  private final FieldFile file;

  OpenFields(
      Format format, Path path, List<String> names, Optional<String> along, boolean writable) {
    this.path = path;
    try {
      file =
          format
              .openFields(path, names, along, writable)
              .orElseThrow(
                  () -> new BadInputException(path, "its format holds no fields; use NetCDF"));
    } catch (IOException e) {
      throw Text.unreadable(path, e);
    }
  }

  int states() {
    return file.states();
  }

  /** Reads its grids, and masks the points at which its first state has no value. */
  List<Field> maskedFields(int pointsAtOnce) {
    List<Field> fields = new ArrayList<>(fields());
    List<BitSet> masks = fields.stream().map(any -> new BitSet()).toList();
    for (Piece piece : Piece.cut(fields, pointsAtOnce)) {
      double[] values = readPoints(piece, 0);
      for (int k = 0; k < values.length; k++) {
        if (Double.isNaN(values[k])) {
          masks.get(piece.number()).set(piece.from() + k);
        }
      }
    }
    for (int f = 0; f < fields.size(); f++) {
      fields.set(f, fields.get(f).withMask(masks.get(f)));
      Optional<String> fault = GridChecks.faultOf(fields.get(f));
      if (fault.isPresent()) {
        throw new BadInputException(path, fault.get());
      }
    }
    return fields;
  }

  /** Refuses a file whose grids are not those of another. */
  public void requireGrids(List<Field> expected, Path other) {
    List<Field> own = fields();
    for (int f = 0; f < own.size(); f++) {
      Optional<String> difference = GridChecks.difference(own.get(f), expected.get(f));
      if (difference.isPresent()) {
        throw new BadInputException(
            path,
            String.format(
                "%s is not on the same grid as in %s: %s",
                own.get(f).name(), other.getFileName(), difference.get()));
      }
    }
  }

  /** Returns the variables of a piece. Exactly its masked points must be missing. */
  public double[] read(Piece piece, int state) {
    double[] values = readPoints(piece, state);
    double[] variables = new double[piece.variables()];
    for (int k = 0, next = 0; k < values.length; k++) {
      boolean masked = piece.field().isMasked(piece.from() + k);
      if (masked != Double.isNaN(values[k])) {
        throw new BadInputException(
            path,
            piece.field().name()
                + (masked ? " has a value at " : " is missing or not finite at ")
                + GridChecks.format(piece.field(), piece.from() + k)
                + (file.states() > 1 ? " of member " + (state + 1) : "")
                + ", unlike in the first member. All members must have one mask");
      }
      if (!masked) {
        variables[next++] = values[k];
      }
    }
    return variables;
  }

  private double[] readPoints(Piece piece, int state) {
    double[] values = new double[piece.to() - piece.from()];
    try {
      file.read(piece.number(), state, piece.from(), values);
    } catch (IOException e) {
      throw Text.unreadable(path, e);
    }
    return values;
  }

  List<Field> fields() {
    try {
      return file.fields();
    } catch (IOException e) {
      throw Text.unreadable(path, e);
    }
  }

  /** Returns the variables of several pieces, one after the other. */
  public double[] read(List<Piece> pieces, int state) {
    return Doubles.concat(
        pieces.stream().map(piece -> read(piece, state)).toArray(double[][]::new));
  }

  /** Writes the variables of several pieces, and counts those that the file cannot hold. */
  public int write(List<Piece> pieces, int state, double[] variables) {
    int clipped = 0;
    int first = 0;
    for (Piece piece : pieces) {
      try {
        clipped += file.write(piece.number(), state, piece.from(), piece.spread(variables, first));
      } catch (IOException e) {
        throw Disk.failure("write", path, e);
      }
      first += piece.variables();
    }
    return clipped;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw Disk.failure("close", path, e);
    }
  }
}
