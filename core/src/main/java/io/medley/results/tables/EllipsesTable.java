package io.medley.results.tables;

import io.medley.api.math.Ensemble;
import io.medley.api.result.Cycle;
import io.medley.api.result.Observer;
import io.medley.api.result.ResultFiles;
import io.medley.api.result.ResultTable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Writes report-ellipses.csv: the correlation of a position's two coordinates, for the report's
 * map.
 */
public final class EllipsesTable implements Observer {
  public static final String FILE = "report-ellipses.csv";

  private static final List<List<String>> POSITIONS =
      List.of(
          List.of("x", "y"),
          List.of("px", "py"),
          List.of("east", "north"),
          List.of("easting", "northing"),
          List.of("lon", "lat"),
          List.of("longitude", "latitude"));

  private final ResultColumns columns;
  private final int across;
  private final int up;
  private final ResultTable table;

  /** Takes the names of the two coordinates. */
  public EllipsesTable(ResultFiles files, ResultColumns columns, List<String> position) {
    this.columns = columns;
    across = columns.space().names().indexOf(position.get(0));
    up = columns.space().names().indexOf(position.get(1));
    table = files.table(FILE, List.of("correlation"));
  }

  /** Returns the two variables that are named like a position in a plane. */
  public static Optional<List<String>> positionAmong(List<String> variables) {
    List<String> names = variables.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    // Without velocities, these three are what the textbooks call any small system's variables.
    Stream<List<String>> pairs =
        names.equals(List.of("x", "y", "z")) ? Stream.empty() : POSITIONS.stream();
    return pairs
        .filter(names::containsAll)
        .findFirst()
        .map(pair -> pair.stream().map(name -> variables.get(names.indexOf(name))).toList());
  }

  @Override
  public void observe(Cycle cycle) {
    if (!columns.isWritten(cycle.index())) {
      return;
    }
    Ensemble members = cycle.estimate().members();
    double[] x = members.anomalies(across);
    double[] y = members.anomalies(up);
    double scale = Math.sqrt(moment(x, x, members) * moment(y, y, members));
    table.row(cycle.estimate().stamp()).number(scale > 0 ? moment(x, y, members) / scale : 0).end();
  }

  private static double moment(double[] first, double[] second, Ensemble members) {
    double sum = 0;
    for (int j = 0; j < first.length; j++) {
      sum += members.weights()[j] * first[j] * second[j];
    }
    return sum;
  }
}
