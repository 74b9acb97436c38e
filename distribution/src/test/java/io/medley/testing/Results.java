package io.medley.testing;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a result folder with independent libraries. */
public record Results(Path folder) {
  public String text(String file) {
    try {
      return Files.readString(folder.resolve(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a value of summary.json as text, by a pointer such as "repeats/0/rmse". */
  public String summary(String pointer) {
    try (JsonParser json = new JsonFactory().createParser(text("summary.json"))) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token.isScalarValue()
            && json.getParsingContext().pathAsPointer().toString().equals("/" + pointer)) {
          return json.getText();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    throw new AssertionError("summary.json has no " + pointer);
  }

  /** Returns a list of summary.json, such as "variables". */
  public List<String> list(String pointer) {
    List<String> items = new ArrayList<>();
    try (JsonParser json = new JsonFactory().createParser(text("summary.json"))) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token.isScalarValue()
            && json.getParsingContext().pathAsPointer().head().toString().equals("/" + pointer)) {
          items.add(json.getText());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return items;
  }

  public double score(String pointer) {
    return Double.parseDouble(summary(pointer));
  }

  public List<String> cells(String file, String column) {
    return CsvReader.builder().ofNamedCsvRecord(text(file)).stream()
        .map(row -> row.getField(column))
        .toList();
  }

  /** Returns a column, with NaN for an empty cell. */
  public double[] numbers(String file, String column) {
    return cells(file, column).stream()
        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
        .toArray();
  }

  public double[] estimates(String column) {
    return numbers("estimates.csv", column);
  }
}
