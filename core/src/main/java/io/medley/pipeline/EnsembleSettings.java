package io.medley.pipeline;

import io.medley.api.plugin.FormerDefault;
import io.medley.api.plugin.ListOrMap;
import io.medley.api.plugin.Setting;
import io.medley.series.FileFormat;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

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
    @Setting(doc = TableSettings.FORMAT) Optional<FileFormat> format) {}
