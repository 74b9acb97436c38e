/** What acts on a model from outside: inputs, which are known series, and events. */
@NullMarked
package io.medley.forcing;

import org.jspecify.annotations.NullMarked;
