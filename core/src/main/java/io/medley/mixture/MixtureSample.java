package io.medley.mixture;

/**
 * Points drawn from a mixture.
 *
 * @param ancestors the member whose kernel gave each point
 * @param points a row for each variable
 */
record MixtureSample(int[] ancestors, double[][] points) {}
