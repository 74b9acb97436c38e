/** A step of the build. It is not part of the installation. */
@NullMarked
package io.medley.packaging;

import org.jspecify.annotations.NullMarked;
