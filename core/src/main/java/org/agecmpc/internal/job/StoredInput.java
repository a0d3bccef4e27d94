package org.agecmpc.internal.job;

import org.agecmpc.internal.dataset.DatasetSchema;

/**
 * What is public about a data set as it stands.
 *
 * @param rows those of all its uploads, with any padding
 * @param people the fewest of its people that its owners allow behind a released number
 */
public record StoredInput(DatasetSchema schema, int rows, int people) {}
