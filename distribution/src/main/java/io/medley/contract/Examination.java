package io.medley.contract;

import io.medley.api.math.Rows;
import io.medley.api.plugin.StartsProcess;
import io.medley.api.plugin.Workers;
import io.medley.checkpoint.Snapshot;
import io.medley.contract.Finding.Verdict;
import io.medley.input.BadInputException;
import io.medley.input.Fault;
import io.medley.plugin.Catalog;
import io.medley.plugin.Offer;
import io.medley.settings.Description;
import io.medley.settings.Instances;
import io.medley.wiring.Host;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Puts one extension through the tests of its kind, and through those that all kinds share. */
public final class Examination {
  private static final int CYCLES = 3;
  private static final String CONSTRUCTED = "can be constructed";
  private static final String ADD_LIBRARY =
      "shade that library into the jar, or put both in a folder and check the folder";

  private final Offer offer;
  private final Usage usage;
  private final List<Finding> findings = new ArrayList<>();

  /** Takes the settings from the pipeline if that names the extension. */
  public Examination(Offer offer, Optional<Path> pipeline) {
    this.offer = offer;
    this.usage = Usage.of(offer, pipeline);
  }

  /** Says where the settings come from. */
  public String settingsSource() {
    if (!usage.isExample()) {
      return "as in " + usage.pipeline().place().source();
    }
    return "with " + (offer.extension().example().equals("{}") ? "its defaults" : "its example");
  }

  /**
   * Runs the tests, once.
   *
   * @param catalog all that the extension's settings and pipeline may name
   * @throws BadInputException if the settings are refused
   */
  public List<Finding> run(Catalog catalog, boolean allowExternal) {
    try {
      Description.of(offer.extension().settings());
    } catch (RuntimeException | LinkageError e) {
      String advice = "the Javadoc of @Setting lists what a settings record may hold";
      return List.of(broken("has a sound settings record", String.valueOf(e.getMessage()), advice));
    }
    boolean withheld =
        !allowExternal && offer.extension().type().isAnnotationPresent(StartsProcess.class);
    // A constructor starts nothing, so it may run without the permission.
    try (Host host =
        new Host(catalog, Workers.SERIAL, allowExternal || withheld, Double.POSITIVE_INFINITY)) {
      ExtensionFixture fixture = new ExtensionFixture(offer, usage, catalog, host);
      try (Instances instances = new Instances()) {
        fixture.build(offer.point(), instances);
      }
      findings.add(new Finding(Verdict.KEPT, CONSTRUCTED, List.of()));
      if (withheld) {
        String how = "it starts a program: give --pipeline and --allow-external";
        findings.add(new Finding(Verdict.SKIPPED, "all that needs it to run", List.of(how)));
      } else {
        test(fixture.contract(), fixture);
      }
    } catch (BadInputException e) {
      if (e.getCause() == null) {
        throw usage.isExample() ? withAdvice(e) : e;
      }
      String advice = "a constructor only keeps its settings, or refuses them by SettingException";
      findings.add(
          broken(CONSTRUCTED, e.faults().get(0).cause(), lacksLibrary(e) ? ADD_LIBRARY : advice));
    } catch (RuntimeException | LinkageError e) {
      findings.add(threw(CONSTRUCTED, e));
    }
    return findings;
  }

  private BadInputException withAdvice(BadInputException refusal) {
    List<Fault> faults = new ArrayList<>(refusal.faults());
    faults.add(
        new Fault(
            offer.kind() + " \"" + offer.name() + "\"",
            "give --pipeline a file that uses it, or give its Extension settings by withExample"));
    return new BadInputException(faults);
  }

  private <T> void test(Contract<T> contract, ExtensionFixture fixture) {
    Class<T> point = contract.point();
    for (Contract.Promise<T> promise : contract.promises()) {
      attempt(promise.text(), instances -> promise.test().accept(fixture.build(point, instances)));
    }
    attempt(
        "leaves its inputs as they are",
        instances -> {
          WatchedArrays inputs = new WatchedArrays();
          contract.exercise(fixture.build(point, instances), 0, inputs);
          inputs.requireUnchanged();
        });
    boolean repeatable =
        attempt(
            "gives the same result for the same seed",
            instances ->
                Breach.unless(
                    Arrays.deepEquals(
                        exercise(contract, fixture.build(point, instances), 0),
                        exercise(contract, fixture.build(point, instances), 0)),
                    "two instances answered the same calls differently",
                    "draw only from the randomness that is passed in, and keep nothing in static fields"));
    if (repeatable) {
      attempt("survives a checkpoint", instances -> resume(contract, fixture, instances));
    }
  }

  private static <T> void resume(
      Contract<T> contract, ExtensionFixture fixture, Instances unbroken) {
    T original = fixture.build(contract.point(), unbroken);
    exercise(contract, original, 0);
    Snapshot snapshot = new Snapshot();
    unbroken.stateful().forEach((name, part) -> snapshot.putAll(name, part.save()));
    try (Instances resumed = new Instances()) {
      T copy = fixture.build(contract.point(), resumed);
      resumed.stateful().forEach((name, part) -> part.restore(snapshot.getAll(name)));
      Breach.unless(
          Arrays.deepEquals(exercise(contract, original, CYCLES), exercise(contract, copy, CYCLES)),
          "a restored instance went on differently from the one that was saved",
          "implement Stateful, and save and restore every field that changes between calls");
    }
  }

  private static <T> double[][][] exercise(Contract<T> contract, T extension, int firstCycle) {
    double[][][] answers = new double[CYCLES][][];
    for (int k = 0; k < CYCLES; k++) {
      answers[k] = Rows.copy(contract.exercise(extension, firstCycle + k, new WatchedArrays()));
    }
    return answers;
  }

  private boolean attempt(String promise, Consumer<Instances> test) {
    try (Instances instances = new Instances()) {
      test.accept(instances);
      findings.add(new Finding(Verdict.KEPT, promise, List.of()));
      return true;
    } catch (Breach breach) {
      findings.add(broken(promise, String.valueOf(breach.getMessage()), breach.advice()));
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      findings.add(threw(promise, e));
    }
    return false;
  }

  private Finding threw(String promise, Throwable thrown) {
    String own = offer.extension().type().getPackageName();
    String advice =
        Arrays.stream(thrown.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith(own))
            .findFirst()
            .map(frame -> "look at " + frame.getFileName() + ", line " + frame.getLineNumber())
            .orElse(
                "check that it returns no null, and arrays of the sizes that its Javadoc gives");
    return broken(promise, "it threw " + thrown, lacksLibrary(thrown) ? ADD_LIBRARY : advice);
  }

  private static boolean lacksLibrary(Throwable thrown) {
    Throwable cause = thrown.getCause();
    return thrown instanceof ClassNotFoundException || (cause != null && lacksLibrary(cause));
  }

  private static Finding broken(String promise, String seen, String advice) {
    return new Finding(Verdict.BROKEN, promise, List.of(seen, "To mend: " + advice));
  }
}
