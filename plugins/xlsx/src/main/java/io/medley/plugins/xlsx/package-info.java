/** Excel workbooks as tables. */
@NullMarked
package io.medley.plugins.xlsx;

import org.jspecify.annotations.NullMarked;
