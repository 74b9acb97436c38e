package io.medley.starter;

import io.medley.api.plugin.ListOrMap;
import io.medley.api.plugin.Setting;
import io.medley.config.pipeline.FileFormat;
import io.medley.config.pipeline.TableSettings;
import io.medley.config.pipeline.TimeUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the user says about the table. The rest is guessed. */
public record StarterSettings(
    @Setting(doc = "The columns to forecast") Optional<List<String>> columns,
    @Setting(doc = TIME) Optional<ListOrMap<String>> time,
    @Setting(doc = TIME_UNIT) Optional<TimeUnit> timeUnit,
    @Setting(doc = WHERE) Optional<Map<String, List<String>>> where,
    @Setting(doc = "The column that tells groups apart") Optional<String> by,
    @Setting(doc = FORMAT) Optional<FileFormat> format)
    implements TableSettings {}
