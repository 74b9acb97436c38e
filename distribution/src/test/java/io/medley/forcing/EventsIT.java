package io.medley.forcing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EventsIT {
  private static final String DECAY =
      """
      model: {type: equations, derivatives: {a: -0.1*a}}
      observations: {file: y.csv, error: {type: gaussian, variance: 1}}
      ensemble: {size: 4, time: 0, mean: 0, variance: 0}
      filter: etkf
      """;

  @TempDir Path scratch;

  private Job decay() {
    return new Job(scratch, DECAY).with("y.csv", "t,a", "0,", "2,", "5,", "14,", "20,");
  }

  /** Returns what is left at each observation time of doses of 100, given strictly before it. */
  private static double[] left(double... doses) {
    return DoubleStream.of(0, 2, 5, 14, 20)
        .map(
            t ->
                DoubleStream.of(doses)
                    .filter(at -> at < t)
                    .map(at -> 100 * Math.exp(-0.1 * (t - at)))
                    .sum())
        .toArray();
  }

  @Test
  void listedDosesFollowTheReadingOfTheirTime() {
    Results results = decay().run("events={at: [14, 2, 3.3], set: {a: a + 100}}");
    assertThat(results.estimates("a")).containsExactly(left(2, 3.3, 14), within(1e-3));
    assertThat(results.numbers("events.csv", "time")).containsExactly(2, 3.3, 14);
  }

  @Test
  void aScheduleRunsFromItsFirstTimeToItsLast() {
    assertThat(decay().run("events={every: 6, until: 12, set: {a: a + 100}}").estimates("a"))
        .containsExactly(left(0, 6, 12), within(1e-3));
    assertThat(decay().run("events={every: 7, from: 1, set: {a: a + 100}}").estimates("a"))
        .containsExactly(left(1, 8, 15), within(1e-3));
  }

  @Test
  void aFilesColumnsAreNamesAndItsEmptyRowsAreNoEvents() {
    Job job = decay().with("doses.csv", "t,AMT,Strength (%)", "1,50,200", "4,,", "9,100,100");
    String event =
        "events={file: doses.csv, columns: {share: Strength (%)}, set: {a: a + AMT*share/100}}";
    assertThat(job.run(event).estimates("a")).containsExactly(left(1, 9), within(1e-3));
    assertThat(job.with("doses.csv", "t,AMT,Strength (%)", "1,50,").refusal(event))
        .contains("doses.csv:2");
  }

  @Test
  void eventsOfOneTimeKeepTheirOrderAndOneEventSetsAllAtOnce() {
    Results results =
        decay()
            .with("y.csv", "t,a,b", "1,,")
            .run(
                "model.derivatives={a: 0, b: 0}",
                "ensemble.mean={a: 1, b: 2}",
                "events=[{every: 0.1, from: 0.1, until: 0.3, set: {a: 2*a}}, {at: 0.3, set: {a: b, b: a}}]");
    assertThat(results.estimates("a")).containsExactly(2);
    assertThat(results.estimates("b")).containsExactly(8);
  }

  @Test
  void anEventThatCouldNotHappenIsRefusedWithItsPlace() {
    assertThat(decay().refusal("events={at: -1, set: {a: 1}}"))
        .contains("events.at", "ensemble.time");
    assertThat(decay().refusal("events={at: 1, set: {b: 1}}"))
        .contains("events.set", "unknown variable");
    assertThat(decay().refusal("events={at: 1, set: {a: a + dose}}"))
        .contains("events.set.a: unknown name");
    assertThat(decay().refusal("events={every: 1e-9, set: {a: 1}}")).contains("a million times");
    assertThat(
            decay()
                .refusal("events={at: 0.5, set: {a: 1}}", "model={type: equations, map: {a: a}}"))
        .contains("whole units");
    assertThat(decay().refusal("events={after: observation, of: c, set: {a: 0}}"))
        .contains("events.of");
  }

  @Test
  void anAccumulatorGivesTheGridPosteriorOfWeeklyCases() {
    Results results =
        new Job(
                scratch,
                """
        model:
          type: equations
          definitions: {inf: beta*S*I/10000}
          derivatives: {S: -inf, I: inf - 0.2*I, H: inf}
          parameters: {beta: {estimate: {mean: 0.4, sd: 0.1}, lower: 0}}
          bounds: {S: {lower: 0}, I: {lower: 0}}
          step: 0.25
        events: {after: observation, set: {H: 0}}
        observations:
          file: data.csv
          operator: {type: equations, values: {cases: H}}
          error: {type: lognormal, sigma: 0.2}
        ensemble: {size: 1000, time: 0, mean: [9990, 10, 0], variance: 0}
        """)
            .withCase("incidence")
            .run();
    assertThat(results.score("posterior/beta/mean")).isCloseTo(0.3511, within(0.0027 / 4));
    assertThat(results.score("posterior/beta/sd")).isCloseTo(0.0027, withinPercentage(20));
  }

  @Test
  void anAccumulatorRestartsAfterItsOwnSensorInRunsTwinsAndForecasts() {
    Job job =
        new Job(
                scratch,
                """
        model: {type: equations, derivatives: {total: 1, other: 0}}
        events: {after: observation, of: total, set: {total: 0}}
        observations:
          - {file: weekly.csv, operator: {type: select, variables: [total]}, error: {type: gaussian, variance: 1}}
          - {file: daily.csv, operator: {type: select, variables: [other]}, error: {type: gaussian, variance: 1}}
        ensemble: {size: 4, time: 0, mean: 0, variance: 0}
        forecast: {steps: 2, interval: 7}
        filter: etkf
        """)
            .with("weekly.csv", "t,total", "7,7", "14,7")
            .with("daily.csv", "t,other", "3,0", "9,0");
    Results results = job.run();
    assertThat(results.estimates("total")).containsExactly(new double[] {3, 7, 2, 7}, within(1e-9));
    assertThat(results.numbers("forecast.csv", "total"))
        .containsExactly(new double[] {7, 7}, within(1e-9));
    assertThat(job.run("events.of=null").summary("warnings/0")).contains("\"of\"");
    Results twin =
        job.run(
            "observations.1.file=null",
            "observations.2.file=null",
            "twin={interval: 2, cycles: 3}");
    assertThat(twin.numbers("truth.csv", "total"))
        .containsExactly(new double[] {2, 2, 2}, within(1e-9));
  }

  @Test
  void aRunResumesBetweenAReadingAndItsEvents() {
    String[] settings = {
      "events=[{after: observation, set: {a: a/2}}, {file: doses.csv, set: {a: a + AMT}}]",
      "model.noise.variance=1",
      "ensemble.size=20",
      "smoother.lag=2",
      "forecast.steps=2"
    };
    Job job = decay().with("y.csv", "t,a", "1,9", "2,4").with("doses.csv", "t,AMT", "0,10", "2,10");
    job.resume(settings).expect(0);
    job.with("y.csv", "t,a", "1,9", "2,4", "4,15")
        .with("doses.csv", "t,AMT", "0,10", "2,10", "3,5");
    job.assertResumesLikeAFreshRun(settings);
    job.with("doses.csv", "t,AMT", "0,10", "2,11", "3,5");
    assertThat(job.resume(settings).expect(2).err()).contains("doses.csv", "has changed");
  }

  @Test
  void aNumberOfTimeUnitsIsNotMistakenForADate() {
    Job job = decay().with("y.csv", "t,a", "2020-01-01,", "2020-06-01,");
    String[] hourly = {
      "ensemble.time=null",
      "model.derivatives.a=0",
      "observations.time-unit=hours",
      "events={at: [2, 2160, 20200501], set: {a: a + 1}}"
    };
    assertThat(job.run(hourly).estimates("a")).containsExactly(0, 3);

    job.with("y.csv", "t,a", "43831,", "43840,");
    Results serial =
        job.run(
            "ensemble.time=null",
            "model.derivatives.a=0",
            "observations.time-unit=days",
            "observations.format.date=spreadsheet",
            "events={at: [2, 43835], set: {a: a + 1}}");
    assertThat(serial.numbers("events.csv", "time")).containsExactly(43833, 43835);
  }

  @Test
  void timesWithoutAnOffsetBesideLocalOnesAreWarnedOf() {
    Job job =
        decay()
            .with("y.csv", "t,a", "2020-01-01T00:00+02:00,", "2020-01-03T00:00+02:00,")
            .with("doses.csv", "t,AMT", "2020-01-02T08:00,1");
    Function<String, String> summary =
        when ->
            job.run(
                    "ensemble.time=null",
                    "observations.time-unit=days",
                    "events={" + when + ", set: {a: 1}}")
                .text("summary.json");
    assertThat(summary.apply("file: doses.csv")).contains("doses.csv: its times have no offset");
    assertThat(summary.apply("at: 2020-01-02T08:00")).contains("events.at: its times have no");
    assertThat(summary.apply("at: [1, 2020-01-02T08:00Z]")).doesNotContain("offset");
  }

  @Test
  void defaultsThatShortenAnAccumulatorsPeriodAreWarnedOf() {
    Job weekly = decay().with("y.csv", "t,a", "7,1", "14,1");
    String restart = "events={after: observation, set: {a: 0}}";
    assertThat(weekly.run(restart, "ensemble.time=null", "forecast.steps=1").text("summary.json"))
        .contains("set ensemble.time", "set forecast.interval");
    assertThat(weekly.run(restart, "forecast={steps: 1, interval: 7}").text("summary.json"))
        .doesNotContain("restarts a total");
  }
}
