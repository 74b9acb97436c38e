package io.medley.matching;

import java.util.function.DoubleUnaryOperator;

/**
 * The likelihood of one reading, as a function of its prediction.
 *
 * @param log its logarithm, which may be minus infinity but not NaN
 * @param centre where it has its peak or its edge, however narrow that is
 */
public record Likelihood(DoubleUnaryOperator log, double centre) {}
