/** Model time, and how it corresponds to the times in files. */
@NullMarked
package io.medley.clock;

import org.jspecify.annotations.NullMarked;
