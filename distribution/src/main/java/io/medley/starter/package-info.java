/** Writes a first pipeline for a table: a structural time-series model, fitted by likelihood. */
@NullMarked
package io.medley.starter;

import org.jspecify.annotations.NullMarked;
