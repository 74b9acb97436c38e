package io.medley.starter;

import io.medley.starter.StructuralModel.Term;
import io.medley.starter.TimeSeries.VaguePrior;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses a structural model by forward selection. It starts from a level, and adds the component
 * that raises the penalised likelihood most, for as long as one does.
 */
final class ModelSearch {
  private static final int MAX_READINGS = 2000;
  private static final int MAX_WAVES = 10;
  private static final int HARMONICS = 6;

  /** The log-likelihood that logarithms or counts must gain, as they make a longer pipeline. */
  private static final double PRICE_OF_A_SCALE = 3;

  // The last steps of a climb, in the logarithms of the terms.
  private static final double ROUGH = 0.5;
  private static final double FINE = 0.005;
  private static final double NEGLIGIBLE = 1e-3;

  private final TimeSeries series;
  private final ReadingScale scale;
  private final List<Double> seasons;
  private final VaguePrior prior;
  private final double rounding;

  /**
   * A fitted model.
   *
   * @param price that of the choices which its terms do not count
   */
  private record Scored(StructuralModel model, double logLikelihood, double price) {}

  private ModelSearch(TimeSeries series, ReadingScale scale, List<Double> seasons) {
    this.series = series;
    this.scale = scale;
    this.seasons = seasons;
    TimeSeries signal = series.map(scale::signal);
    prior = signal.prior();
    rounding = scale == ReadingScale.COUNTS ? 0 : Math.pow(signal.resolution(), 2) / 12;
  }

  /** Takes the periods that the calendar suggests. */
  static StructuralModel bestFor(TimeSeries whole, List<Double> seasons) {
    TimeSeries series = whole.latest(MAX_READINGS);
    return ReadingScale.allowedBy(whole).parallelStream()
        .map(scale -> new ModelSearch(series, scale, seasons).select())
        .max(Comparator.comparingDouble(each -> merit(each, series.size())))
        .orElseThrow()
        .model();
  }

  /** Returns minus half of Akaike's criterion for small samples, less the price. */
  private static double merit(Scored fit, int readings) {
    double terms = fit.model().terms().size();
    double penalty = terms * readings / Math.max(NEGLIGIBLE, readings - terms - 1);
    return fit.logLikelihood() - penalty - fit.price();
  }

  private Scored select() {
    double change = prior.slopeVariance();
    StructuralModel level =
        new StructuralModel(scale, Map.of(), List.of())
            .with(Term.ERROR, change / 3)
            .with(Term.LEVEL_NOISE, change / 3);
    Comparator<Scored> byMerit = Comparator.comparingDouble(each -> merit(each, series.size()));
    Scored best = fit(level, scale == ReadingScale.PLAIN ? 0 : PRICE_OF_A_SCALE, ROUGH);
    while (true) {
      Scored next = extensions(best).stream().max(byMerit).orElse(best);
      if (byMerit.compare(next, best) <= 0) {
        return withoutNegligibleNoise(fit(best.model(), best.price(), FINE));
      }
      best = next;
    }
  }

  private List<Scored> extensions(Scored fit) {
    // A variance that has gone to nothing could not climb back from there.
    double unexplained = fit.model().get(Term.ERROR) + fit.model().get(Term.LEVEL_NOISE);
    double some = (unexplained + fit.model().get(Term.TRANSIENT)) / 10;
    StructuralModel model =
        fit.model()
            .with(Term.ERROR, Math.max(some, fit.model().get(Term.ERROR)))
            .with(Term.LEVEL_NOISE, Math.max(some / 10, fit.model().get(Term.LEVEL_NOISE)));
    List<StructuralModel> larger = new ArrayList<>();
    if (!model.has(Term.SLOPE_NOISE)) {
      larger.add(model.with(Term.SLOPE_NOISE, some / 1000));
    }
    if (!model.has(Term.SLOPE_MEMORY)) {
      larger.add(model.with(Term.SLOPE_NOISE, some).with(Term.SLOPE_MEMORY, 5));
    }
    if (!model.has(Term.TRANSIENT)) {
      larger.add(
          model
              .with(Term.LEVEL_NOISE, some / 10)
              .with(Term.TRANSIENT, 10 * some)
              .with(Term.TRANSIENT_MEMORY, 3));
    }
    List<Scored> fits = new ArrayList<>();
    larger.forEach(each -> fits.add(fit(each, fit.price(), ROUGH)));
    Periodogram spectrum = new Periodogram(filter(model).run(fit.model()).innovations());
    if (model.periods().size() < MAX_WAVES && spectrum.resolves(2)) {
      StructuralModel waving =
          model.has(Term.AMPLITUDE)
              ? model
              : model.with(Term.AMPLITUDE, prior.slopeVariance()).with(Term.WAVE_NOISE, some / 100);
      for (Wave wave : likelyWaves(model, spectrum)) {
        // The best of n candidates gains about log n by chance.
        double price = fit.price() + Math.log(1 + wave.candidates());
        fits.add(fit(waving.withWave(wave.period()), price, ROUGH));
      }
    }
    return fits;
  }

  /** The strongest of so many periods. */
  private record Wave(double period, double candidates) {}

  /** Returns the strongest of the expected periods, of the whole ones, and of all. */
  private List<Wave> likelyWaves(StructuralModel model, Periodogram spectrum) {
    List<Double> expected = expectedPeriods(model, spectrum);
    double peak = spectrum.peak();
    List<Wave> waves = new ArrayList<>(List.of(new Wave(peak, 4.0 * series.size())));
    if (spectrum.areWithin(0.5, peak, Math.rint(peak))) {
      waves.add(new Wave(Math.rint(peak), series.size() / 2.0));
    }
    waves.removeIf(
        wave ->
            !isNew(wave.period, model.periods(), spectrum)
                || !isNew(wave.period, expected, spectrum));
    // A season that is there at all is likely to have further harmonics.
    double candidates = model.periods().isEmpty() ? expected.size() : 1;
    expected.stream()
        .max(Comparator.comparingDouble(spectrum::power))
        .ifPresent(period -> waves.add(new Wave(period, candidates)));
    return waves;
  }

  /** Returns the harmonics of the calendar's seasons, and those that go with the model's waves. */
  private List<Double> expectedPeriods(StructuralModel model, Periodogram spectrum) {
    // The first wave to be found may itself be a harmonic.
    Stream<Double> fundamentals =
        model.periods().stream()
            .filter(period -> harmonics(seasons.stream()).noneMatch(period::equals))
            .limit(1)
            .flatMap(period -> Stream.of(period, 2 * period, 3 * period));
    return harmonics(
            Stream.concat(seasons.stream(), fundamentals).filter(period -> period < series.span()))
        .filter(period -> spectrum.resolves(period) && isNew(period, model.periods(), spectrum))
        .distinct()
        .toList();
  }

  private static Stream<Double> harmonics(Stream<Double> periods) {
    return periods.flatMap(period -> IntStream.rangeClosed(1, HARMONICS).mapToObj(k -> period / k));
  }

  private static boolean isNew(double period, List<Double> known, Periodogram spectrum) {
    return known.stream().noneMatch(other -> spectrum.areWithin(0.5, period, other));
  }

  /** Climbs by a compass search in the logarithms of the terms, which needs no derivatives. */
  private Scored fit(StructuralModel start, double price, double lastStep) {
    StructuralFilter filter = filter(start);
    StructuralModel best = start;
    double top = filter.run(best).logLikelihood();
    for (double step = 2; step >= lastStep; ) {
      double before = top;
      for (Term term : start.terms().keySet()) {
        for (double factor : new double[] {Math.exp(step), Math.exp(-step)}) {
          StructuralModel trial = best.with(term, limited(term, factor * best.get(term)));
          double height = filter.run(trial).logLikelihood();
          if (height > top) {
            best = trial;
            top = height;
            break;
          }
        }
      }
      step = top - before > lastStep / 20 ? step : step / 2;
    }
    return new Scored(best, Double.isNaN(top) ? Double.NEGATIVE_INFINITY : top, price);
  }

  private double limited(Term term, double value) {
    return switch (term) {
      // No reading is more exact than its rounding.
      case ERROR -> Math.max(value, Math.max(rounding, 1e-6 * prior.slopeVariance()));
      // Anything briefer is the noise of another component.
      case SLOPE_MEMORY -> Math.max(1, value);
      case TRANSIENT_MEMORY -> Math.max(0.5, value);
      default -> value;
    };
  }

  private Scored withoutNegligibleNoise(Scored fit) {
    StructuralFilter filter = filter(fit.model());
    StructuralModel model = fit.model();
    for (Term term : List.of(Term.LEVEL_NOISE, Term.SLOPE_NOISE, Term.WAVE_NOISE)) {
      if (model.has(term)
          && filter.run(model.with(term, 0)).logLikelihood() > fit.logLikelihood() - NEGLIGIBLE) {
        model = model.with(term, 0);
      }
    }
    return new Scored(model, fit.logLikelihood(), fit.price());
  }

  private StructuralFilter filter(StructuralModel model) {
    return new StructuralFilter(series, prior, model.periods());
  }
}
