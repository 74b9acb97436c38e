package io.medley.run.coupling;

import io.medley.api.model.Field;
import io.medley.api.model.Variables;
import io.medley.api.observation.Stencil;
import io.medley.inference.offline.Stencils;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.Piece;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The few points that a run holds of a state that stays in files. They keep their names.
 *
 * @param stencils read them all
 * @param pieces one for each
 */
public record HeldPoints(Variables variables, Stencils stencils, List<Piece> pieces) {
  /** Takes the variables of the whole state, and some of their rows. */
  public static HeldPoints of(MemberFiles members, Variables whole, int[] rows) {
    List<Field> masked = new ArrayList<>();
    List<Stencil> stencils = new ArrayList<>();
    List<Piece> pieces = new ArrayList<>();
    int first = 0;
    for (Field field : members.fields()) {
      BitSet mask = new BitSet();
      mask.set(0, field.points());
      int offset = first;
      // With a point of every field, a filter can be tried on these variables.
      IntStream own =
          Arrays.stream(rows)
              .map(row -> row - offset)
              .filter(row -> row >= 0 && row < field.variables());
      for (int variable : IntStream.concat(IntStream.of(0), own).sorted().distinct().toArray()) {
        int point = field.pointOf(variable);
        mask.clear(point);
        pieces.add(new Piece(field, masked.size(), point, point + 1));
        stencils.add(
            new Stencil(
                List.of(field.name()),
                new int[] {first + variable},
                new double[] {1},
                field.places(new int[] {point})));
      }
      masked.add(field.withMask(mask));
      first += field.variables();
    }
    Variables variables =
        new MemberFiles(members.format(), members.settings(), masked, members.members())
            .lay(Variables.of(masked).withDefinitions(whole.definitions()));
    return new HeldPoints(variables, new Stencils(members.fields(), stencils), pieces);
  }
}
