package io.medley.cli;

import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.plugin.Offer;
import io.medley.config.schema.Description;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes the reference page from the settings records. */
final class SettingsReference {
  private static final String INTRODUCTION =
      """
      # Settings reference

      Made by `medley describe --markdown > docs/settings.md` from the settings records. A setting marked
      "required" below an optional one is needed only if that one is given. [Pipelines](pipelines.md) explains how they fit together.

      ## Pipeline
      """;

  /** Fewer nested keys are quicker to read again than to look up. */
  private static final int MIN_SHARED_KEYS = 3;

  /** Where each group of nested settings was first listed, by its lines. */
  private final Map<List<Description.Line>, String> listed = new HashMap<>();

  private SettingsReference() {}

  /** Returns the page, given the offers in the order of their kinds. */
  static String markdown(List<Offer> offers) {
    SettingsReference reference = new SettingsReference();
    StringBuilder page =
        new StringBuilder(INTRODUCTION).append(reference.table(PipelineSettings.class, "pipeline"));
    String kind = "";
    for (Offer offer : offers) {
      if (!offer.kind().equals(kind)) {
        kind = offer.kind();
        page.append("\n## Kind: ").append(kind).append('\n');
      }
      page.append("\n### ").append(kind).append(" `").append(offer.name()).append("`\n\n");
      page.append(escape(offer.extension().doc()))
          .append('\n')
          .append(reference.table(offer.extension().settings(), kind + "-" + offer.name()));
    }
    return page.toString();
  }

  private String table(Class<? extends Record> settings, String anchor) {
    StringBuilder rows = new StringBuilder();
    List<Description.Line> lines = Description.of(settings);
    for (int i = 0; i < lines.size(); i++) {
      Description.Line line = lines.get(i);
      String meaning = escape(line.doc());
      List<Description.Line> nested = nestedIn(line, lines);
      String earlier = listed.putIfAbsent(nested, "[`" + line.key() + "`](#" + anchor + ")");
      if (earlier != null && nested.size() >= MIN_SHARED_KEYS) {
        meaning += "; its keys are those of " + earlier + " above";
        i += nested.size();
      }
      String fallback =
          line.defaultValue()
              .map(value -> "`" + value + "`")
              .orElse(line.required() ? "required" : "");
      String cells = String.join(" | ", "`" + line.key() + "`", line.allowed(), fallback, meaning);
      rows.append("| " + cells + " |\n");
    }
    return rows.isEmpty()
        ? ""
        : "\n| key | value | default | meaning |\n|---|---|---|---|\n" + rows;
  }

  /** Returns the lines below a key, with their keys relative to it. */
  private static List<Description.Line> nestedIn(
      Description.Line parent, List<Description.Line> lines) {
    String prefix = parent.key() + ".";
    return lines.stream()
        .filter(line -> line.key().startsWith(prefix))
        .map(
            line ->
                new Description.Line(
                    line.key().substring(prefix.length()),
                    line.allowed(),
                    line.required(),
                    line.defaultValue(),
                    line.doc()))
        .toList();
  }

  private static String escape(String text) {
    return text.replaceAll("[|*<]", "\\\\$0");
  }
}
