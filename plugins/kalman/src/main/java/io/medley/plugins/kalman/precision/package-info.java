/** The analysis precision I + S'S in ensemble space, with its inverse and inverse square root. */
@NullMarked
package io.medley.plugins.kalman.precision;

import org.jspecify.annotations.NullMarked;
