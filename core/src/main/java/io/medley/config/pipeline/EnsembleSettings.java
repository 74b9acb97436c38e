package io.medley.config.pipeline;

import io.medley.api.model.Bounds;
import io.medley.api.plugin.FormerDefault;
import io.medley.api.plugin.ListOrMap;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.config.schema.FilePattern;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The keys under {@code ensemble}. */
public record EnsembleSettings(
    @Setting(
            doc =
                "Members N; if omitted, the file's rows, or 100, or as many as a linear model needs",
            min = 2,
            max = 100_000_000)
        Optional<Integer> size,
    @Setting(
            doc =
                "Draw the members and the noise without sampling error, if the model is linear or has constants",
            defaultValue = "true")
        @FormerDefault("false")
        boolean exactMoments,
    @Setting(
            doc =
                "The initial time; if omitted, that of a members.csv or the first observation, or 0 in a twin")
        Optional<String> time,
    @Setting(
            doc =
                "The mean of all variables, of each, or by name; a twin without it starts on the attractor")
        Optional<ListOrMap<Double>> mean,
    @Setting(
            doc = "The variance of all variables, of each, or by name; in a twin, 1 if omitted",
            min = 0)
        Optional<ListOrMap<Double>> variance,
    @Setting(doc = "A full matrix, in place of variance") Optional<double[][]> covariance,
    @Setting(doc = "A table with a row for each member, in place of mean and variance")
        Optional<Path> file,
    @Setting(doc = TableSettings.WHERE) Optional<Map<String, List<String>>> where,
    @Setting(doc = TableSettings.FORMAT) Optional<FileFormat> format,
    @Setting(doc = MemberSettings.FILES) Optional<List<FilePattern>> files,
    @Setting(doc = MemberSettings.FIELDS) Optional<List<String>> fields,
    @Setting(doc = MemberSettings.ALONG) Optional<String> along,
    @Setting(doc = MemberSettings.BOUNDS) Optional<Map<String, Bounds>> bounds,
    @Setting(doc = MemberSettings.PERIODS, above = 0) Optional<Map<String, Double>> periods) {

  public EnsembleSettings {
    if (files.isEmpty()
        && Stream.of(fields, along, bounds, periods).anyMatch(Optional::isPresent)) {
      throw new SettingException(
          "", "\"fields\", \"along\", \"bounds\" and \"periods\" go with \"files\"");
    }
    if (files.isPresent()
        && Stream.of(file, mean, variance, covariance).anyMatch(Optional::isPresent)) {
      throw new SettingException(
          "files", "give either these or a \"file\", \"mean\" and \"variance\"");
    }
  }

  /** Returns the settings of members that are files of fields. */
  public Optional<MemberSettings> members() {
    return files.map(
        given ->
            new MemberSettings(
                given, fields.orElse(List.of()), along, size, bounds.orElse(Map.of()), periods));
  }
}
