package org.agecmpc.net;

import java.util.List;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.net.ledger.Dataset;

/** What every party can know of a data set. */
public final class DatasetInfo {
  private final Dataset dataset;

  DatasetInfo(Dataset dataset) {
    this.dataset = dataset;
  }

  /** Returns its name, in lower case. */
  public String name() {
    return dataset.name();
  }

  /** Returns the names of its columns, with those of its keys. */
  public List<String> columns() {
    return dataset.schema().columns().stream().map(DatasetColumn::name).toList();
  }

  /** Returns the number of its rows, with any padding. */
  public long rows() {
    return dataset.rows();
  }

  /** Returns the sources that must publish before it can be asked. */
  public List<String> awaited() {
    return dataset.awaited();
  }

  /** Returns the file of its latest publication: the schema, and that source's policy. */
  public String file() {
    return dataset.latest().file().text();
  }

  @Override
  public String toString() {
    return "DatasetInfo[" + name() + "]";
  }
}
