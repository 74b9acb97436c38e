/** Gaussian stand-ins for likelihoods that are not Gaussian, by matching moments. */
@NullMarked
package io.medley.matching;

import org.jspecify.annotations.NullMarked;
