/**
 * Guice's modules, which say what can be injected, and the order in which a repeat's parts are
 * built.
 */
@NullMarked
package io.medley.wiring;

import org.jspecify.annotations.NullMarked;
