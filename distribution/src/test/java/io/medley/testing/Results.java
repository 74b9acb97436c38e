package io.medley.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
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

  /** Returns a field, such as "passed", of the verdict's check with a name. */
  public String check(String name, String field) {
    int index = 0;
    while (!summary("verdict/checks/" + index + "/name").equals(name)) {
      index++;
    }
    return summary("verdict/checks/" + index + "/" + field);
  }

  /**
   * Returns the names of the folder's CSV files. Fails if there is none. It leaves out the report's
   * curves, whose times depend on how long the record was when they were drawn.
   */
  public List<String> tables() {
    String[] names =
        folder
            .toFile()
            .list((parent, name) -> name.endsWith(".csv") && !name.equals("report-curves.csv"));
    assertThat(names).as("the tables in %s", folder).isNotEmpty();
    return List.of(names);
  }

  public double score(String pointer) {
    return Double.parseDouble(summary(pointer));
  }

  /** Returns a column's cells. Fails if the table has no such column, even if it has no rows. */
  public List<String> cells(String file, String column) {
    List<CsvRecord> rows = CsvReader.builder().ofCsvRecord(text(file)).stream().toList();
    assertThat(rows).as("the rows of %s", file).isNotEmpty();
    List<String> header = rows.get(0).getFields();
    assertThat(header).as("the columns of %s", file).contains(column);
    int index = header.indexOf(column);
    return rows.stream().skip(1).map(row -> row.getField(index)).toList();
  }

  /**
   * Returns a column, with NaN for an empty cell. Fails if it holds no number at all, since an
   * assertion on each of its numbers would then check nothing.
   */
  public double[] numbers(String file, String column) {
    double[] numbers =
        cells(file, column).stream()
            .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
            .toArray();
    if (Arrays.stream(numbers).allMatch(Double::isNaN)) {
      throw new AssertionError("the column " + column + " of " + file + " holds no number");
    }
    return numbers;
  }

  public double[] estimates(String column) {
    return numbers("estimates.csv", column);
  }
}
