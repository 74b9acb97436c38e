package io.medley.plugins.xlsx;

import io.medley.api.plugin.Extension;
import io.medley.api.plugin.Plugin;
import java.util.List;

/** Excel workbooks. */
public final class XlsxPlugin implements Plugin {
  @Override
  public List<Extension> extensions() {
    return List.of(
        new Extension(
            "xlsx", "A sheet of an Excel workbook.", XlsxFormat.Settings.class, XlsxFormat.class));
  }
}
