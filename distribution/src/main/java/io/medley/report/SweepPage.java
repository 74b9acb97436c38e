package io.medley.report;

import io.medley.input.BadInputException;
import io.medley.input.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Hands the page a sweep's {@code results.csv}, column by column. */
final class SweepPage {
  private SweepPage() {}

  static void write(Path folder, StoredSummary summary, PageJson data) throws IOException {
    Path file = folder.resolve("results.csv");
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(new Fault(file.toString(), "is missing"));
    }
    SweepOverview overview = new SweepOverview(file, summary.names("keys"));
    BitSet chosen = CaseSelection.choose(file, overview);
    overview.write(data);
    try (CsvCursor table = new CsvCursor(file)) {
      writeCases(table, overview, chosen, data);
    }
  }

  private static void writeCases(
      CsvCursor table, SweepOverview overview, BitSet chosen, PageJson data) throws IOException {
    int size = chosen.cardinality();
    List<String> textNames = new ArrayList<>(overview.keys());
    textNames.addAll(List.of("label", "limit", "status", "cause"));
    List<TextColumn> texts = new ArrayList<>();
    for (String name : textNames) {
      texts.add(new TextColumn(name, size));
    }
    List<String> numberNames = new ArrayList<>(List.of("case"));
    for (String score : overview.scores()) {
      numberNames.addAll(List.of(score, score + "_se"));
    }
    double[][] numbers = new double[numberNames.size()][size];

    int kept = 0;
    for (int row = 0; table.next(); row++) {
      if (chosen.get(row)) {
        for (TextColumn column : texts) {
          column.set(kept, table.text(table.column(column.name)));
        }
        for (int c = 0; c < numbers.length; c++) {
          numbers[c][kept] = table.number(table.column(numberNames.get(c)));
        }
        kept++;
      }
    }

    data.writeArrayFieldStart("textColumns");
    for (TextColumn column : texts) {
      column.write(data);
    }
    data.writeEndArray();
    data.writeArrayFieldStart("numberColumns");
    for (int c = 0; c < numbers.length; c++) {
      data.writeStartObject();
      data.text("name", numberNames.get(c));
      data.doubles("values", numbers[c], size);
      data.writeEndObject();
    }
    data.writeEndArray();
  }

  /** Labels repeat from case to case, so each is written once. */
  private static final class TextColumn {
    private final String name;
    private final Map<String, Integer> distinct = new LinkedHashMap<>();
    private final int[] codes;

    TextColumn(String name, int size) {
      this.name = name;
      codes = new int[size];
    }

    void set(int row, String text) {
      Integer known = distinct.putIfAbsent(text, distinct.size());
      codes[row] = known == null ? distinct.size() - 1 : known;
    }

    void write(PageJson data) throws IOException {
      data.writeStartObject();
      data.text("name", name);
      data.texts("distinct", distinct.keySet());
      data.writeFieldName("codes");
      data.writeArray(codes, 0, codes.length);
      data.writeEndObject();
    }
  }
}
