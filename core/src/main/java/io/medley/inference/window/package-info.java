/** Cycles that analyse from stored predictions: those of a window, or of a state in files. */
@NullMarked
package io.medley.inference.window;

import org.jspecify.annotations.NullMarked;
