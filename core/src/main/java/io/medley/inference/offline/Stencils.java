package io.medley.inference.offline;

import io.medley.algebra.Matrices;
import io.medley.api.model.Field;
import io.medley.api.observation.Stencil;
import io.medley.api.plugin.Workers;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.OpenFields;
import io.medley.io.field.Piece;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Applies stencils to one state in a file, and reads only the pieces that they touch. */
public final class Stencils {
  private static final int POINTS_AT_ONCE = 1 << 16;

  private final List<Field> fields;
  private final int count;

  /** Each row of the state in the high half, and the stencil that reads it in the low one. */
  private final long[] terms;

  private final double[] weights;

  public Stencils(List<Field> fields, List<Stencil> stencils) {
    this.fields = fields;
    count = stencils.size();
    terms =
        IntStream.range(0, count)
            .boxed()
            .flatMapToLong(
                k ->
                    IntStream.of(stencils.get(k).rows())
                        .distinct()
                        .mapToLong(row -> (long) row << 32 | k))
            .sorted()
            .toArray();
    weights =
        Arrays.stream(terms)
            .mapToDouble(term -> weight(stencils.get((int) term), (int) (term >> 32)))
            .toArray();
  }

  private static double weight(Stencil stencil, int row) {
    double sum = 0;
    for (int k = 0; k < stencil.rows().length; k++) {
      sum += stencil.rows()[k] == row ? stencil.weights()[k] : 0;
    }
    return sum;
  }

  /** Returns each stencil's value, given what reads the variables of a piece. */
  public double[] apply(Function<Piece, double[]> state) {
    double[] sums = new double[count];
    int first = 0;
    int next = 0;
    for (Piece piece : Piece.cut(fields, POINTS_AT_ONCE)) {
      int end = first + piece.variables();
      if (next < terms.length && terms[next] >> 32 < end) {
        double[] values = state.apply(piece);
        for (; next < terms.length && terms[next] >> 32 < end; next++) {
          sums[(int) terms[next]] += weights[next] * values[(int) (terms[next] >> 32) - first];
        }
      }
      first = end;
    }
    return sums;
  }

  /** Returns a row of members for each stencil. */
  public double[][] apply(MemberFiles members, Workers workers) {
    double[][] columns = new double[members.size()][];
    workers.forEach(
        columns.length,
        j -> {
          MemberFiles.Member member = members.members().get(j);
          try (OpenFields file = members.open(member.file(), false)) {
            columns[j] = apply(piece -> file.read(piece, member.state()));
          }
        });
    return Matrices.transpose(columns);
  }
}
