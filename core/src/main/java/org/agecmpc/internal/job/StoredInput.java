package org.agecmpc.internal.job;

import java.util.Optional;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.dataset.Privacy;
import org.agecmpc.internal.matrix.StoredModel;

/**
 * What is public about a data set as it stands.
 *
 * @param rows those of all its uploads, with any padding
 * @param people the fewest of its people that its owners allow behind a released number
 * @param model how it is stored, if it is coded
 */
public record StoredInput(
    DatasetSchema schema, int rows, int people, Optional<StoredModel> model, Privacy privacy) {
  /** One of one upload, without a budget. */
  public StoredInput(DatasetSchema schema, int rows, int people, Optional<StoredModel> model) {
    this(schema, rows, people, model, Privacy.NONE);
  }

  /** One that is stored as whole shares. */
  public StoredInput(DatasetSchema schema, int rows, int people) {
    this(schema, rows, people, Optional.empty());
  }
}
