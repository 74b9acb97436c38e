package io.medley.plugins.netcdf;

import io.medley.api.model.Field;
import io.medley.api.plugin.Setting;
import io.medley.api.table.FieldFile;
import io.medley.api.table.Format;
import io.medley.api.table.RowReader;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Claims NetCDF files. It names no class of the library, so that other runs load none. */
final class NetcdfFormat implements Format {
  record Settings(
      @Setting(doc = "Read times as dates; if false, as the numbers stored", defaultValue = "true")
          boolean dates,
      @Setting(
              doc = "In a table, take values outside a variable's valid range as missing",
              defaultValue = "true")
          boolean validRange) {}

  private final Settings settings;

  @Inject
  NetcdfFormat(Settings settings) {
    this.settings = settings;
  }

  @Override
  public boolean recognises(Path file, byte[] start) {
    return new String(start, StandardCharsets.ISO_8859_1).matches("(?s)(CDF[\1\2\5]|\211HDF).*");
  }

  @Override
  public boolean hasUtcDates() {
    return true;
  }

  @Override
  public RowReader open(Path file, List<String> columns) throws IOException {
    return NetcdfFile.open(file, false, open -> new NetcdfRows(open, columns, settings));
  }

  @Override
  public Optional<FieldFile> openFields(
      Path file, List<String> names, Optional<String> along, boolean writable) throws IOException {
    return Optional.of(
        NetcdfFile.<FieldFile>open(file, writable, open -> new NetcdfFields(open, names, along)));
  }

  @Override
  public void createFields(Path file, List<Field> fields, Optional<String> along)
      throws IOException {
    NetcdfCreator.create(file, fields, along, List.of());
  }

  @Override
  public void createFields(Path file, List<Field> fields, Optional<String> along, Path member)
      throws IOException {
    try (NetcdfFile source = NetcdfFile.open(member, false, open -> open)) {
      List<Map<String, String>> attributes = fields.stream().map(Field::attributes).toList();
      NetcdfCreator.create(file, fields, along, GridVariables.namedBy(attributes, source));
    }
  }
}
