package io.medley.mixture;

/**
 * A log-density and its derivatives in the kernels' parameters, at one theta.
 *
 * @param value its value
 * @param gradient its first derivatives
 * @param hessian its second derivatives; no rows if they were not asked for
 */
record LogDensityDerivatives(double value, double[] gradient, double[][] hessian) {}
