/** The posterior of the unknowns, given a whole record of observations. */
@NullMarked
package io.medley.fit;

import org.jspecify.annotations.NullMarked;
