package io.medley.plugins.netcdf;

import io.medley.api.table.Calendar;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;

/** The cells of one variable, read in blocks. */
final class NetcdfColumn {
  private static final int BLOCK = 1 << 17;
  private static final MathContext DOUBLE_DIGITS = new MathContext(14);

  private final NetcdfVariable variable;
  private final Slice slice;
  private final Optional<CfTime> time;
  private final List<String> texts;
  private double[] block = {};
  private long first;

  /** By the first index of each block read: how many of its values lie outside the valid range. */
  private final Map<Long, Integer> masked = new HashMap<>();

  NetcdfColumn(NetcdfVariable variable, boolean dates, boolean validRange) throws IOException {
    this.variable = variable;
    slice = new Slice(variable, variable.extents(), new Packing(variable, validRange));
    texts = variable.type().isNumber() ? List.of() : variable.readTexts();
    String units = variable.text("units");
    time =
        dates && CfTime.isUnit(units)
            ? Optional.of(CfTime.of(variable.name(), units, variable.text("calendar")))
            : Optional.empty();
  }

  /** Returns the cell at an index along each of its dimensions. */
  String cell(ToLongFunction<NetcdfFile.Extent> indices) throws IOException {
    long at = 0;
    for (NetcdfFile.Extent extent : variable.shape()) {
      long index = indices.applyAsLong(extent);
      if (index < 0 || index >= extent.length()) {
        return "";
      }
      at = at * extent.length() + index;
    }
    return variable.type().isNumber() ? format(number(at)) : texts.get((int) at);
  }

  double number(long at) throws IOException {
    if (at < first || at >= first + block.length) {
      first = at / BLOCK * BLOCK;
      block = new double[(int) Math.min(BLOCK, variable.size() - first)];
      masked.put(first, slice.read(extent -> 0, first, block));
    }
    return block[(int) (at - first)];
  }

  Calendar calendar() {
    return time.map(CfTime::calendar).orElse(Calendar.STANDARD);
  }

  Optional<String> warning() {
    long count = masked.values().stream().mapToLong(Integer::longValue).sum();
    return Optional.of(
            count
                + " values of "
                + variable.name()
                + " lie outside its valid range, and are taken as missing. If the range is wrong, or"
                + " is not in the stored numbers' unit, set format: {valid-range: false}")
        .filter(any -> count > 0);
  }

  /** The shortest decimal of a single-precision number is the one that its author wrote. */
  private String format(double value) {
    if (Double.isNaN(value)) {
      return "";
    }
    if (time.isPresent()) {
      return time.get().format(value, slice.packing().isSingle());
    }
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    if (slice.packing().isSingle()) {
      return Float.toString((float) value);
    }
    return Double.toString(
        slice.packing().isScaledShort()
            ? BigDecimal.valueOf(value).round(DOUBLE_DIGITS).doubleValue()
            : value);
  }
}
