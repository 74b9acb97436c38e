package io.medley.api.ode;

import io.medley.api.model.RowFunction;

/**
 * The derivatives of a model's tendency in its variables, without those that are always zero.
 *
 * @param rows for each entry, the variable whose tendency it differentiates
 * @param columns for each entry, the variable in which it does so
 * @param entries fills a row of members for each entry; a value that is not finite counts as zero
 */
public record SparseJacobian(int[] rows, int[] columns, RowFunction entries) {}
