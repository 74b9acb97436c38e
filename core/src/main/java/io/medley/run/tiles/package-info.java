/** Computes tiles here or on other machines, and puts them into files. */
@NullMarked
package io.medley.run.tiles;

import org.jspecify.annotations.NullMarked;
