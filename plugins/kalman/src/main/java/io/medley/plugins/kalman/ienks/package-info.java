/** The iterative ensemble Kalman smoother, which runs the model again from an earlier time. */
@NullMarked
package io.medley.plugins.kalman.ienks;

import org.jspecify.annotations.NullMarked;
