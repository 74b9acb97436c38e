/** What a Kalman filter learns from its innovations: inflation, radius, and whether it diverges. */
@NullMarked
package io.medley.plugins.kalman.learning;

import org.jspecify.annotations.NullMarked;
