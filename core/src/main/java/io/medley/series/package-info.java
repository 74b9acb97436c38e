/**
 * Answers queries about tables. A {@code TablePass} turns the cells of a file into rows of numbers
 * for many queries at once, and a {@code RowStore} keeps them in time order.
 */
@NullMarked
package io.medley.series;

import org.jspecify.annotations.NullMarked;
