/** The bundled observers, which write a run's CSV tables. */
@NullMarked
package io.medley.output;

import org.jspecify.annotations.NullMarked;
