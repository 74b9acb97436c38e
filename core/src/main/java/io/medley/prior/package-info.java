/** What is believed of an estimated parameter before the data. */
@NullMarked
package io.medley.prior;

import org.jspecify.annotations.NullMarked;
