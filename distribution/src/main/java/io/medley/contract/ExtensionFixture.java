package io.medley.contract;

import io.medley.api.filter.Filter;
import io.medley.api.filter.Problem;
import io.medley.api.filter.Resampler;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.model.Model;
import io.medley.api.model.StateSpace;
import io.medley.api.observation.ObservationError;
import io.medley.api.observation.ObservationOperator;
import io.medley.api.observation.Readings;
import io.medley.api.table.Format;
import io.medley.api.tuning.Optimizer;
import io.medley.api.tuning.ParameterPrior;
import io.medley.input.BadInputException;
import io.medley.input.Fault;
import io.medley.pipeline.CheckedPipeline;
import io.medley.plugin.Catalog;
import io.medley.plugin.Offer;
import io.medley.settings.Builder;
import io.medley.settings.Checker;
import io.medley.settings.Instances;
import io.medley.settings.KnownNames;
import io.medley.settings.Part;
import io.medley.wiring.Host;
import io.medley.wiring.Wiring;
import io.medley.yaml.Node;
import io.medley.yaml.Trees;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Builds instances of one extension, with all that a run would inject into it. */
final class ExtensionFixture {
  private static final int MOST_VARIABLES = 200;

  private final Offer offer;
  private final Usage usage;
  private final Catalog catalog;
  private final Host host;
  private final Stage stage;
  private final List<String> readings;

  ExtensionFixture(Offer offer, Usage usage, Catalog catalog, Host host) {
    this.offer = offer;
    this.usage = usage;
    this.catalog = catalog;
    this.host = host;
    try (Instances instances = new Instances()) {
      Builder builder = builder(instances);
      Optional<Node> model =
          offer.point() == Model.class
              ? Optional.of(usage.settings())
              : usage.pipeline().child("model");
      StateSpace space = model.map(node -> spaceOf(node, builder)).orElse(Stage.THREE_VARIABLES);
      stage =
          new Stage(
              space,
              usage.numbers("ensemble.mean").orElse(space.variables().start()),
              usage.numbers("ensemble.variance").orElse(new double[] {0.25}),
              usage.numbers("twin.interval").map(given -> given[0]).orElse(1.0));
      Builder inSpace = builder.with(StateSpace.class, space);
      readings =
          usage
              .parent()
              .child("operator")
              .filter(node -> offer.point() == ObservationError.class)
              .map(node -> inSpace.build(check(ObservationOperator.class, node)).names())
              .orElse(space.variables().names());
    }
  }

  private StateSpace spaceOf(Node model, Builder builder) {
    return new StateSpace(
        builder.build(check(Model.class, model)).variables(), builder.parameters());
  }

  Contract<?> contract() {
    Class<?> point = offer.point();
    if (point == Model.class) {
      return new ModelContract(stage, this::withVariant);
    } else if (point == ObservationOperator.class) {
      return new OperatorContract(stage);
    } else if (point == ObservationError.class) {
      return new ErrorContract(readings.size());
    } else if (point == ParameterPrior.class) {
      return new PriorContract();
    } else if (point == Optimizer.class) {
      return new OptimizerContract();
    } else if (point == Resampler.class) {
      return new ResamplerContract();
    } else if (point == KernelCovariance.class) {
      return new CovarianceContract(smallProblem());
    } else if (point == Format.class) {
      return new FormatContract(usage.tableFile());
    } else if (point == Filter.class) {
      return new FilterContract(smallProblem());
    }
    throw new BadInputException(
        new Fault(offer.origin(), "Medley has no contract for the kind " + offer.kind()));
  }

  /** Builds a new instance, which with its parts is recorded in {@code instances}. */
  <T> T build(Class<T> point, Instances instances) {
    Builder builder = builder(instances);
    if (point != Model.class) {
      builder = builder.with(StateSpace.class, stage.space());
    }
    if (point == ObservationError.class) {
      builder = builder.with(Readings.class, new Readings(readings));
    } else if (point != Model.class && point != ObservationOperator.class) {
      builder = builder.with(Problem.class, problem());
    }
    return builder.build(check(point, usage.settings()));
  }

  private void withVariant(String key, double value, Consumer<Model> use) {
    Node number = new Node.Scalar(Double.toString(value), false, usage.settings().place());
    try (Instances instances = new Instances()) {
      Node settings = Trees.asMapping(usage.settings()).with(key, number);
      use.accept(builder(instances).build(check(Model.class, settings)));
    } catch (BadInputException refused) {
      // The parameter lies deeper in the settings, or is at its limit.
    }
  }

  private Problem problem() {
    StateSpace space = stage.space();
    return new Problem(space, 500, 1, space.variables().geometry().isPresent(), true, false);
  }

  private Problem smallProblem() {
    if (stage.space().dimension() > MOST_VARIABLES) {
      String cause = "the tests use n x n matrices; give --pipeline a model with at most ";
      throw new BadInputException(
          usage.pipeline().place().fault(cause + MOST_VARIABLES + " variables"));
    }
    return problem();
  }

  private Builder builder(Instances instances) {
    CheckedPipeline pipeline =
        usage.isExample()
            ? CheckedPipeline.empty(catalog)
            : CheckedPipeline.of(usage.pipeline(), usage.folder(), catalog);
    return Wiring.builder(pipeline, host, instances);
  }

  private <T> Part<T> check(Class<T> point, Node given) {
    Checker checker = new Checker(catalog, usage.folder(), KnownNames.of(usage.pipeline()), false);
    Part<T> part = checker.check(point, given);
    if (!checker.faults().isEmpty()) {
      throw new BadInputException(checker.faults());
    }
    return part;
  }
}
