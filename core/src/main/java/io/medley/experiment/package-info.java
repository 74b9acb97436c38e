/**
 * The parts of one repeat, each made from its settings: sensors, inputs, events, the initial
 * ensemble and the source of observations.
 */
@NullMarked
package io.medley.experiment;

import org.jspecify.annotations.NullMarked;
