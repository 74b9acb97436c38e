package io.medley.settings;

import com.fasterxml.jackson.core.JsonGenerator;
import io.medley.api.model.Bounds;
import io.medley.api.model.Parameter;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.bounds.Range;
import io.medley.yaml.Node;
import java.io.IOException;
import java.util.Optional;

/**
 * A model's parameter: a number, a prior from which it is estimated, or the name of an input or a
 * top-level parameter.
 */
record ParameterShape(NumberShape number) implements Shape {
  record Estimated(
      @Setting(doc = "The prior, in the parameter's own units") Prior estimate,
      @Setting(doc = "Least value") Optional<Double> lower,
      @Setting(doc = "Greatest value") Optional<Double> upper) {
    Estimated {
      Range range = Range.of(new Bounds(lower, upper));
      if (estimate.mean <= range.lower() || estimate.mean >= range.upper()) {
        throw new SettingException("estimate.mean", "must lie strictly within the bounds");
      }
      if (!range.hasRoomFor(estimate.mean, estimate.sd * estimate.sd)) {
        throw new SettingException("estimate.sd", "no distribution within the bounds is that wide");
      }
    }
  }

  record Prior(
      @Setting(doc = "Prior mean") double mean,
      @Setting(doc = "Prior standard deviation", above = 0) double sd) {}

  @Override
  public Node check(Node given, Checker checker) {
    KnownNames names = checker.names();
    if (names.nameAt(given).filter(name -> names.fixed(name).isEmpty()).isPresent()) {
      return given;
    }
    return (given instanceof Node.Mapping ? GroupShape.of(Estimated.class) : number)
        .check(given, checker);
  }

  @Override
  public Object build(Node checked, Builder builder) {
    Optional<Parameter> named = builder.named(checked);
    if (named.isPresent()) {
      return named.get();
    }
    String name = builder.nameParameter(checked.place().path());
    if (checked instanceof Node.Scalar) {
      return builder.found(Parameter.fixed(name, (Double) number.build(checked, builder)));
    }
    Estimated given = (Estimated) GroupShape.of(Estimated.class).build(checked, builder);
    return builder.found(
        new Parameter(
            name, given.estimate.mean, given.estimate.sd, new Bounds(given.lower, given.upper)));
  }

  @Override
  public String summary() {
    return number.summary() + ", an estimate or a name";
  }

  @Override
  public void schema(JsonGenerator json) throws IOException {
    Shapes.writeEither(
        new TextShape(false), () -> GroupShape.of(Estimated.class).schema(json), json);
  }
}
