package io.medley.results.folder;

import com.fasterxml.jackson.core.JsonGenerator;
import io.medley.api.filter.Filter;
import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import io.medley.api.table.Calendar;
import io.medley.config.pipeline.Interpolation;
import io.medley.io.field.FieldMap;
import io.medley.model.transform.Range;
import io.medley.model.transform.UnconstrainedSpace;
import io.medley.results.tables.DerivedValue;
import io.medley.results.tables.ResultColumns;
import io.medley.results.tables.StationsTable;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** The fields of a summary that say what was run, and what the tables hold. */
record SetupFields(JsonGenerator json) {
  void writeSetup(RunDescription run) throws IOException {
    json.writeStringField("model", run.model());
    if (!run.filter().isEmpty()) {
      json.writeStringField(run.isFit() ? "method" : "filter", run.filter());
    }
    json.writeNumberField("members", run.members());
    writeChoice(run.choice());
    writeColumns(run.columns());
    writeMaps(run.columns().space().variables().fields());
    json.writeObjectFieldStart("inputs");
    for (Map.Entry<String, Interpolation> input : run.inputs().entrySet()) {
      json.writeStringField(input.getKey(), input.getValue().name().toLowerCase(Locale.ROOT));
    }
    json.writeEndObject();
  }

  void writeChoice(Optional<Filter.Choice> choice) throws IOException {
    if (choice.isPresent()) {
      json.writeObjectFieldStart("choice");
      json.writeStringField("settings", choice.get().settings());
      json.writeStringField("reason", choice.get().reason());
      json.writeEndObject();
    } else {
      json.writeNullField("choice");
    }
  }

  /** Names the axes of each field in field-maps.csv, and their columns in stations.csv. */
  void writeMaps(List<Field> fields) throws IOException {
    List<FieldMap> maps = FieldMap.allOf(fields);
    if (maps.isEmpty()) {
      return;
    }
    json.writeArrayFieldStart("maps");
    for (FieldMap map : maps) {
      json.writeStartObject();
      json.writeStringField("field", map.field().name());
      json.writeStringField("units", map.field().attributes().get("units"));
      json.writeStringField("level", map.level().map(Coordinate::name).orElse(null));
      json.writeBooleanField("sphere", map.across().role() == Coordinate.Role.LONGITUDE);
      for (Coordinate axis : List.of(map.across(), map.up())) {
        String key = axis.equals(map.across()) ? "x" : "y";
        List<Coordinate> columns = StationsTable.axesOf(fields);
        int place = map.field().horizontal().indexOf(axis);
        json.writeStringField(key, axis.name());
        json.writeStringField(
            key + "_column", place < columns.size() ? columns.get(place).name() : null);
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void writeColumns(ResultColumns columns) throws IOException {
    List<String> names = columns.names();
    int variables = names.size() - columns.space().estimated().size();
    JsonFields.writeNames(json, "variables", names.subList(0, variables));
    JsonFields.writeNames(json, "parameters", names.subList(variables, names.size()));
    JsonFields.writeNames(
        json, "derived", columns.derived().stream().map(DerivedValue::name).toList());
    json.writeObjectFieldStart("quantiles");
    for (double probability : columns.probabilities()) {
      JsonFields.writeNumber(json, ResultColumns.quantileName(probability), probability);
    }
    json.writeEndObject();
    writeBounds("lower", Range::lower, columns);
    writeBounds("upper", Range::upper, columns);
    json.writeArrayFieldStart("observed");
    for (ResultColumns.Observed value : columns.observed()) {
      json.writeStartObject();
      json.writeStringField("name", value.name());
      json.writeStringField("variable", value.variable().orElse(null));
      if (columns.isNeverNegative(value)) {
        json.writeNumberField("lower", 0);
      }
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeBooleanField("spatial", columns.space().variables().geometry().isPresent());
  }

  private void writeBounds(String key, ToDoubleFunction<Range> side, ResultColumns columns)
      throws IOException {
    UnconstrainedSpace bounds = new UnconstrainedSpace(columns.space());
    json.writeObjectFieldStart(key);
    for (int row : columns.rows()) {
      double bound = side.applyAsDouble(bounds.range(row));
      if (Double.isFinite(bound)) {
        JsonFields.writeNumber(json, columns.space().names().get(row), bound);
      }
    }
    json.writeEndObject();
  }

  void writeTimes(RunDescription run, long cycles) throws IOException {
    json.writeStringField("time_label", run.clock().label());
    json.writeBooleanField("dated", run.clock().isDated());
    if (run.clock().isDated() && run.clock().calendar() != Calendar.STANDARD) {
      json.writeStringField("calendar", run.clock().calendar().toString());
    }
    json.writeNumberField("cycles", cycles);
    json.writeNumberField("spinup", run.spinup());
    JsonFields.writeNumber(json, "spinup_end", run.spinupEnd());
  }
}
