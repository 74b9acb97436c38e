package io.medley.config.pipeline;

import io.medley.api.model.Bounds;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Suggestions;
import io.medley.config.schema.FilePattern;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The keys under {@code ensemble} when the members are files of fields. */
public record MemberSettings(
    @Setting(doc = FILES) List<FilePattern> files,
    @Setting(doc = FIELDS) List<String> fields,
    @Setting(doc = ALONG) Optional<String> along,
    @Setting(doc = "Use only the first so many members", min = 2) Optional<Integer> size,
    @Setting(doc = BOUNDS, defaultValue = "{}") Map<String, Bounds> bounds,
    @Setting(doc = PERIODS, above = 0) Optional<Map<String, Double>> periods) {

  static final String FILES = "The members' files, such as members/*.nc";
  static final String FIELDS = "The fields in those files that make up the state";
  static final String ALONG = "The dimension of the members, if one file holds several";
  static final String BOUNDS = "Bounds, by field";
  static final String PERIODS = "The length of each axis that wraps around, by its coordinate";

  public MemberSettings {
    if (files.isEmpty()) {
      throw new SettingException("files", "the list is empty");
    }
    if (fields.isEmpty() || Set.copyOf(fields).size() < fields.size()) {
      throw new SettingException("fields", "name each field of the state once, such as [sst]");
    }
    for (String name : bounds.keySet()) {
      if (!fields.contains(name)) {
        throw new SettingException("bounds." + name, "is none of: " + Suggestions.list(fields));
      }
    }
  }
}
