package io.medley.report;

import static io.medley.result.Summary.FORMAT_VERSION;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import io.medley.input.BadInputException;
import io.medley.input.Fault;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A folder's {@code summary.json}. A nested key is named by its path: {@code choice.reason}. */
final class StoredSummary {
  /** Bounds past this count are dropped, so that a huge state does not fill the page. */
  private static final int MOST_NUMBERS = 5000;

  /** An observed value and the variable that it reads directly, which is empty if there is none. */
  record ObservedColumn(String name, String variable) {}

  private final Path file;
  private final Map<String, String> texts = new LinkedHashMap<>();
  private final Map<String, Double> numbers = new LinkedHashMap<>();
  private final Map<String, List<String>> names = new HashMap<>();
  private final Map<String, double[]> arrays = new LinkedHashMap<>();
  private final List<ObservedColumn> observed = new ArrayList<>();

  private StoredSummary(Path file) {
    this.file = file;
  }

  static StoredSummary read(Path folder) {
    Path file = folder.resolve("summary.json");
    if (!Files.isRegularFile(file)) {
      String cause =
          Files.isDirectory(folder)
              ? "has no summary.json, so it is not the result of a finished Medley run"
              : "no such folder";
      throw new BadInputException(new Fault(folder.toString(), cause));
    }
    StoredSummary summary = new StoredSummary(file);
    try (InputStream in = Files.newInputStream(file);
        JsonParser json = new JsonFactory().createParser(in)) {
      json.nextToken();
      summary.readObject(json, "");
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation() == null ? JsonLocation.NA : e.getLocation();
      boolean cutShort = e instanceof JsonEOFException;
      String cause = "damaged: " + (cutShort ? "the file ends early" : e.getOriginalMessage());
      throw new BadInputException(
          new Fault(file.toString(), at.getLineNr(), at.getColumnNr(), cause));
    } catch (IOException e) {
      throw new BadInputException(new Fault(file.toString(), "cannot be read: " + e));
    }
    if (!summary.numbers.containsKey("format_version")
        || !(summary.isSweep() || summary.text("kind").equals("run"))) {
      throw new BadInputException(
          new Fault(file.toString(), "is not Medley's: it needs a format_version and a kind"));
    }
    return summary;
  }

  boolean isSweep() {
    return text("kind").equals("sweep");
  }

  String text(String key) {
    return texts.getOrDefault(key, "");
  }

  boolean flag(String key) {
    return text(key).equals("true");
  }

  long count(String key) {
    return numbers.getOrDefault(key, 0.0).longValue();
  }

  List<String> names(String key) {
    return names.getOrDefault(key, List.of());
  }

  List<ObservedColumn> observed() {
    return observed;
  }

  /** Hands the page everything but the lists of names, which may be long. */
  void write(PageJson data) throws IOException {
    data.writeObjectFieldStart("texts");
    for (Map.Entry<String, String> text : texts.entrySet()) {
      data.text(text.getKey(), text.getValue());
    }
    data.writeEndObject();
    data.writeObjectFieldStart("numbers");
    for (Map.Entry<String, Double> number : numbers.entrySet()) {
      data.writeNumberField(number.getKey(), number.getValue());
    }
    data.writeEndObject();
    for (String histogram : List.of("rank_histogram", "innovation_histogram")) {
      double[] counts = arrays.getOrDefault(histogram, new double[0]);
      data.doubles(histogram, counts, counts.length);
    }
  }

  private void readObject(JsonParser json, String prefix) throws IOException {
    expect(json, json.hasToken(JsonToken.START_OBJECT), "an object");
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String key = prefix + json.currentName();
      switch (json.nextToken()) {
        case START_OBJECT -> readObject(json, key + ".");
        case START_ARRAY -> readArray(json, key);
        case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> readNumber(json, key);
        case VALUE_NULL -> {}
        default -> texts.put(key, json.getText());
      }
    }
  }

  private void readNumber(JsonParser json, String key) throws IOException {
    double value = Double.parseDouble(json.getText());
    // The version is checked first, because the rest of a newer file may look damaged.
    if (key.equals("format_version") && value > FORMAT_VERSION) {
      String cause =
          "has format_version "
              + json.getText()
              + ", but this Medley reads "
              + FORMAT_VERSION
              + ". Use a newer Medley";
      throw new BadInputException(new Fault(file.toString(), cause));
    }
    if (numbers.size() < MOST_NUMBERS || !(key.startsWith("lower.") || key.startsWith("upper."))) {
      numbers.put(key, value);
    }
  }

  private void readArray(JsonParser json, String key) throws IOException {
    switch (key) {
      case "variables", "parameters", "keys" -> names.put(key, readNames(json));
      case "rank_histogram", "innovation_histogram" -> arrays.put(key, readNumbers(json));
      case "observed" -> {
        while (json.nextToken() != JsonToken.END_ARRAY) {
          observed.add(readObserved(json));
        }
      }
      case "repeats" -> {
        double count = 0;
        for (; json.nextToken() != JsonToken.END_ARRAY; count++) {
          json.skipChildren();
        }
        numbers.put(key, count);
      }
      default -> json.skipChildren();
    }
  }

  private static List<String> readNames(JsonParser json) throws IOException {
    List<String> list = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      expect(json, json.hasToken(JsonToken.VALUE_STRING), "a name");
      list.add(json.getText());
    }
    return list;
  }

  private static double[] readNumbers(JsonParser json) throws IOException {
    List<Double> list = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      expect(json, json.currentToken().isNumeric(), "a number");
      list.add(Double.valueOf(json.getText()));
    }
    double[] values = new double[list.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = list.get(i);
    }
    return values;
  }

  private static ObservedColumn readObserved(JsonParser json) throws IOException {
    expect(json, json.hasToken(JsonToken.START_OBJECT), "an object");
    String name = "";
    String variable = "";
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String key = json.currentName();
      json.nextToken();
      if (key.equals("name")) {
        name = json.getValueAsString("");
      } else if (key.equals("variable")) {
        variable = json.getValueAsString("");
      }
      json.skipChildren();
    }
    return new ObservedColumn(name, variable);
  }

  private static void expect(JsonParser json, boolean found, String what) throws IOException {
    if (!found) {
      throw new JsonParseException(json, "expected " + what);
    }
  }
}
