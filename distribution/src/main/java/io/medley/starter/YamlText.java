package io.medley.starter;

import com.google.common.base.Splitter;
import io.medley.algebra.Digits;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.Place;
import io.medley.config.yaml.YamlWriter;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;

/** YAML with comments, which the library's emitter does not lay out for a reader. */
final class YamlText {
  private static final int WIDTH = 100;

  private final StringBuilder text = new StringBuilder();

  /** Returns a user's text as a scalar that means nothing else. */
  static String scalar(String own) {
    if (own.matches("(?!(?i)null$)[\\p{L}0-9][\\p{L}0-9_.-]*")) {
      return own;
    }
    // As a document by itself, the empty text would get a marker.
    Place none = Place.of("");
    String list =
        YamlWriter.oneLine(new Node.Sequence(List.of(new Node.Scalar(own, true, none)), none));
    return list.substring(1, list.length() - 1);
  }

  static String number(double value, int digits) {
    BigDecimal rounded = new BigDecimal(Digits.round(value, digits)).stripTrailingZeros();
    return Math.abs(rounded.precision() - rounded.scale()) < 6 || rounded.precision() > 6
        ? rounded.toPlainString()
        : rounded.toString().toLowerCase(Locale.ROOT).replace("+", "");
  }

  void line(String line) {
    text.append(line).append('\n');
  }

  /** Adds a comment, which must have no line break. */
  void comment(String indent, String sentences) {
    wrap(indent + "# ", Splitter.on(' ').splitToList(sentences), "", indent + "# ", "");
  }

  void mapping(String key, List<String> entries) {
    wrap(key + ": {", entries, ",", " ".repeat(key.length() + 3), "}");
  }

  void list(String key, List<String> items) {
    wrap(key + ": [", items, ",", " ".repeat(key.length() + 3), "]");
  }

  private void wrap(String start, List<String> items, String mark, String indent, String end) {
    StringBuilder line = new StringBuilder(start).append(items.get(0));
    for (String item : items.subList(1, items.size())) {
      line.append(mark);
      if (line.length() + item.length() + 2 > WIDTH) {
        line(line.toString());
        line = new StringBuilder(indent).append(item);
      } else {
        line.append(' ').append(item);
      }
    }
    line(line + end);
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
