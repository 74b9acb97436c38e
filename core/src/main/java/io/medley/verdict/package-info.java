/** A run's check of itself: do the readings bear out the bands that it gave? */
@NullMarked
package io.medley.verdict;

import org.jspecify.annotations.NullMarked;
