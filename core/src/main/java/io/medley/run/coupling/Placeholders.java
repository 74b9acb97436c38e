package io.medley.run.coupling;

import com.google.inject.Provider;
import io.medley.api.math.Randomness;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.plugin.SettingException;
import io.medley.model.time.Clock;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What is filled into the templates and the command of one run. */
final class Placeholders {
  private static final List<String> OWN =
      List.of("from", "to", "duration", "from_date", "to_date", "member", "seed");

  private static final Pattern IN_COMMAND = Pattern.compile("\\$(\\$?)\\{([^${}]*)}");

  private final Map<String, Parameter> parameters;
  private final Template template;
  private final Optional<Clock> dates;

  Placeholders(
      Map<String, Parameter> parameters,
      Optional<Path> folder,
      List<String> command,
      Provider<Clock> clock) {
    this.parameters = parameters;
    template =
        new Template(folder, Stream.concat(OWN.stream(), parameters.keySet().stream()).toList());
    Predicate<String> isUsed =
        name -> template.uses(name) || !fill(command, Map.of(name, "")).equals(command);
    for (String name : parameters.keySet()) {
      if (OWN.contains(name)) {
        throw new SettingException(
            "parameters." + name, "Medley fills in this name itself; choose another");
      }
      if (!isUsed.test(name)) {
        throw new SettingException(
            "parameters." + name,
            "the program would never see it: no NAME.template has ${"
                + name
                + "}, nor has the command");
      }
    }
    // The clock takes a pass over the observations.
    dates =
        isUsed.test("from_date") || isUsed.test("to_date")
            ? Optional.of(clock.get())
            : Optional.empty();
    if (dates.filter(own -> !own.isDated()).isPresent()) {
      throw new SettingException(
          template.uses("from_date") || template.uses("to_date") ? "template" : "command",
          "asks for a date, but the observations have plain times");
    }
  }

  /** Fills values into a command. Any other name stays as it is, since a shell may know it. */
  static List<String> fill(List<String> command, Map<String, String> values) {
    Function<MatchResult, String> filled =
        found -> {
          String value = values.get(found.group(2));
          boolean escaped = !found.group(1).isEmpty();
          return Matcher.quoteReplacement(
              value == null ? found.group() : escaped ? found.group().substring(1) : value);
        };
    return command.stream().map(word -> IN_COMMAND.matcher(word).replaceAll(filled)).toList();
  }

  Template template() {
    return template;
  }

  Map<String, String> of(
      int member, ParameterRows rows, double from, double to, Randomness random) {
    Map<String, String> values = new HashMap<>();
    parameters.forEach((name, parameter) -> values.put(name, format(rows.row(parameter)[member])));
    values.put("from", format(from));
    values.put("to", format(to));
    // In decimals, so that 0.3 - 0.2 is 0.1.
    values.put(
        "duration",
        format(BigDecimal.valueOf(to).subtract(BigDecimal.valueOf(from)).doubleValue()));
    dates.ifPresent(
        clock -> values.putAll(Map.of("from_date", date(clock, from), "to_date", date(clock, to))));
    values.put("member", Integer.toString(member + 1));
    // 31 bits are a valid seed in every language.
    values.put(
        "seed", Integer.toString(random.fork(member).generator().nextInt(Integer.MAX_VALUE)));
    return values;
  }

  /** With no exponent, and a whole number with no point, as Fortran needs an integer. */
  private static String format(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  private static String date(Clock clock, double time) {
    Instant instant = Instant.ofEpochSecond(Math.round(clock.stamp(time).number()));
    return clock.calendar().format(instant);
  }
}
