package io.medley.plugins.netcdf;

import io.medley.api.table.Calendar;
import io.medley.api.table.RowReader;
import io.medley.api.table.TableRow;
import io.medley.plugins.netcdf.NetcdfFile.Extent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A file as a table: a row for each combination of the wanted variables' dimensions, and a column
 * for each variable that has a value there. The time comes first.
 */
final class NetcdfRows implements RowReader {
  private static final double MAX_ROWS = Integer.MAX_VALUE;

  private final NetcdfFile file;
  private final List<Extent> shape = new ArrayList<>();

  /** In a ragged array, the station of each reading: by the stations' dimension. */
  private final Map<Extent, Ragged> owners = new HashMap<>();

  private final List<String> header = new ArrayList<>();
  private final List<NetcdfColumn> columns = new ArrayList<>();
  private final List<NetcdfColumn> used = new ArrayList<>();
  private final List<Extent> counted = new ArrayList<>();
  private final long rows;
  private long row = -1;

  private record Ragged(Extent readings, int[] owners) {}

  NetcdfRows(NetcdfFile file, List<String> wanted, NetcdfFormat.Settings settings)
      throws IOException {
    this.file = file;
    for (NetcdfVariable variable : file.variables()) {
      readRagged(variable);
    }
    for (NetcdfVariable variable : chosen(wanted)) {
      variable.shape().stream().filter(extent -> !isKnown(extent)).forEach(shape::add);
    }
    owners.forEach(
        (stations, ragged) ->
            shape.removeIf(each -> each.equals(stations) && shape.contains(ragged.readings)));
    double size = shape.stream().mapToDouble(Extent::length).reduce(1, (a, b) -> a * b);
    if (size > MAX_ROWS) {
      throw new IOException("these variables make more than the limit of 2,147,483,647 rows");
    }
    rows = (long) size;
    List<NetcdfVariable> all = new ArrayList<>(file.variables());
    all.sort(Comparator.comparingInt(this::rankAsTime));
    for (NetcdfVariable variable : all) {
      if (variable.type() != StoredType.OTHER
          && variable.shape().stream().allMatch(this::isKnown)
          && (!variable.shape().isEmpty() || wanted.contains(variable.name()))) {
        header.add(variable.name());
        boolean isUsed =
            columns.isEmpty() || wanted.stream().anyMatch(variable.name()::equalsIgnoreCase);
        NetcdfColumn column = column(variable, isUsed, settings);
        columns.add(column);
        if (isUsed) {
          used.add(column);
        }
      }
    }
    shape.stream().filter(extent -> !header.contains(extent.name())).forEach(counted::add);
    counted.forEach(extent -> header.add(extent.name()));
  }

  /** Of several variables with dates, the time is a dimension's own, or else says that it is. */
  private int rankAsTime(NetcdfVariable variable) {
    if (!CfCoordinates.isTime(variable)) {
      return 3;
    }
    if (variable.extents().stream().anyMatch(extent -> extent.name().equals(variable.name()))) {
      return 0;
    }
    boolean marked =
        variable.text("axis").equals("T")
            || variable.text("standard_name").equals("time")
            || variable.name().equalsIgnoreCase("time");
    return marked ? 1 : 2;
  }

  private static NetcdfColumn column(
      NetcdfVariable variable, boolean isUsed, NetcdfFormat.Settings settings) throws IOException {
    try {
      return new NetcdfColumn(variable, settings.dates(), settings.validRange());
    } catch (IOException unsupportedUnit) {
      if (isUsed) {
        throw unsupportedUnit;
      }
      return new NetcdfColumn(variable, false, settings.validRange());
    }
  }

  /** Returns the wanted variables, the largest first; or the file's largest, if none is wanted. */
  private List<NetcdfVariable> chosen(List<String> wanted) {
    Set<String> bounds =
        file.variables().stream().map(each -> each.text("bounds")).collect(Collectors.toSet());
    List<NetcdfVariable> all =
        file.variables().stream()
            .filter(each -> !bounds.contains(each.name()))
            .sorted(Comparator.comparingDouble(each -> -each.size()))
            .toList();
    List<NetcdfVariable> named =
        all.stream()
            .filter(each -> wanted.stream().anyMatch(each.name()::equalsIgnoreCase))
            .toList();
    return named.isEmpty() ? all.stream().limit(1).toList() : named;
  }

  private void readRagged(NetcdfVariable variable) throws IOException {
    Optional<Extent> readings = dimension(variable.text("sample_dimension"));
    Optional<Extent> stations = dimension(variable.text("instance_dimension"));
    if (variable.extents().size() != 1 || (readings.isEmpty() && stations.isEmpty())) {
      return;
    }
    Extent own = variable.extents().get(0);
    NetcdfColumn numbers = new NetcdfColumn(variable, false, true);
    int[] owner = new int[(int) readings.orElse(own).length()];
    Arrays.fill(owner, -1);
    for (int k = 0, next = 0; k < own.length(); k++) {
      double number = numbers.number(k);
      if (readings.isPresent()) {
        int end = (int) Math.min(owner.length, next + (number > 0 ? number : 0));
        Arrays.fill(owner, next, end, k);
        next = end;
      } else if (number >= 0) {
        owner[k] = (int) number;
      }
    }
    owners.put(stations.orElse(own), new Ragged(readings.orElse(own), owner));
  }

  private Optional<Extent> dimension(String name) {
    return file.variables().stream()
        .flatMap(each -> each.extents().stream())
        .filter(extent -> extent.name().equals(name))
        .findFirst();
  }

  private boolean isKnown(Extent extent) {
    Ragged ragged = owners.get(extent);
    return shape.contains(extent)
        || (ragged != null && !ragged.readings.equals(extent) && isKnown(ragged.readings));
  }

  private long index(Extent extent) {
    long rest = row;
    for (int d = shape.size() - 1; d >= 0; d--) {
      if (shape.get(d).equals(extent)) {
        return rest % extent.length();
      }
      rest /= shape.get(d).length();
    }
    Ragged ragged = Objects.requireNonNull(owners.get(extent));
    long reading = index(ragged.readings);
    return reading < 0 || reading >= ragged.owners.length ? -1 : ragged.owners[(int) reading];
  }

  @Override
  public Optional<TableRow> next() throws IOException {
    if (row >= rows) {
      return Optional.empty();
    }
    List<String> cells = new ArrayList<>(row < 0 ? header : List.of());
    if (row >= 0) {
      for (NetcdfColumn column : columns) {
        cells.add(column.cell(this::index));
      }
      counted.forEach(extent -> cells.add(Long.toString(index(extent))));
    }
    return Optional.of(new TableRow(++row + 1, cells));
  }

  @Override
  public Calendar calendar(String column) {
    int place = header.indexOf(column);
    return place >= 0 && place < columns.size() ? columns.get(place).calendar() : Calendar.STANDARD;
  }

  @Override
  public List<String> warnings() {
    return used.stream().flatMap(column -> column.warning().stream()).toList();
  }

  @Override
  public boolean startsWithHeader() {
    return true;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
