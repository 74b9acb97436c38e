package io.medley.inference.offline;

import io.medley.algebra.Digits;

/**
 * The settings of an LETKF that can be tiled.
 *
 * @param radius the half-width of Gaspari and Cohn's taper
 * @param vertical the same between levels; infinite if they do not matter
 * @param relaxation how strongly the prior spread is given back, from 0 to 1
 */
public record Tuning(
    double radius, double vertical, double inflation, double relaxation, boolean regulated) {
  /** Keeps two digits of each, so that what is scored is what is printed. */
  public Tuning {
    radius = round(radius);
    vertical = round(vertical);
    inflation = round(inflation);
    relaxation = Math.rint(100 * relaxation) / 100;
  }

  private static double round(double value) {
    return Double.parseDouble(Digits.round(value, 2));
  }

  static Tuning of(double radius) {
    return new Tuning(radius, Double.POSITIVE_INFINITY, 1, 0, false);
  }

  Tuning withRadius(double other) {
    return new Tuning(other, vertical, inflation, relaxation, regulated);
  }

  Tuning withVertical(double other) {
    return new Tuning(radius, other, inflation, relaxation, regulated);
  }

  Tuning withInflation(double other) {
    return new Tuning(radius, vertical, other, relaxation, regulated);
  }

  Tuning withRelaxation(double other) {
    return new Tuning(radius, vertical, inflation, other, regulated);
  }

  Tuning withRegulation() {
    return new Tuning(radius, vertical, inflation, relaxation, true);
  }

  /** Returns the YAML of the filter. */
  public String settings() {
    return "{type: letkf, taper: gaspari-cohn, radius: "
        + Digits.round(radius, 2)
        + (Double.isFinite(vertical) ? ", vertical-radius: " + Digits.round(vertical, 2) : "")
        + (regulated ? ", regulated: true" : "")
        + (inflation > 1 ? ", inflation: " + Digits.round(inflation, 2) : "")
        + (relaxation > 0 ? ", relaxation: " + relaxationSettings() : "")
        + "}";
  }

  /**
   * What chance has taken is given back first, since that also serves the variables that are not
   * read. The two shares sum to at most 1, so no spread grows where the readings say nothing.
   */
  private String relaxationSettings() {
    double spread = relaxation * relaxation;
    double chance = Math.min(3 * relaxation, 1 - spread);
    return "{spread: " + Digits.round(spread, 2) + ", chance: " + Digits.round(chance, 2) + "}";
  }
}
