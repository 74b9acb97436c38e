package io.medley.plugins.xlsx;

import io.medley.api.plugin.Setting;
import io.medley.api.table.Format;
import io.medley.api.table.RowReader;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Claims workbooks. It names no class of the library, so that a run on text files loads none. */
final class XlsxFormat implements Format {
  record Settings(
      @Setting(doc = "The sheet's name, or its number from 1; else the one that has the columns")
          Optional<String> sheet) {}

  private final Settings settings;

  @Inject
  XlsxFormat(Settings settings) {
    this.settings = settings;
  }

  @Override
  public boolean recognises(Path file, byte[] start) {
    String text = new String(start, StandardCharsets.ISO_8859_1);
    String name = file.toString().toLowerCase(Locale.ROOT);
    return text.startsWith("PK\3\4")
        && (name.endsWith(".xlsx")
            || name.endsWith(".xlsm")
            || text.contains("xl/")
            || text.contains("[Content_Types].xml"));
  }

  @Override
  public RowReader open(Path file, List<String> columns) throws IOException {
    return SheetRows.open(file, settings.sheet(), columns);
  }
}
