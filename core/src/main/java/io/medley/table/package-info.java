/**
 * Finds the table in a file: its header, and its rows of cells without titles, units and footers.
 * The bundled format {@code text} is here too.
 */
@NullMarked
package io.medley.table;

import org.jspecify.annotations.NullMarked;
