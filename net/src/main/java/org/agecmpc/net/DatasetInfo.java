package org.agecmpc.net;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.ledger.Balance;
import org.agecmpc.internal.net.ledger.Dataset;

/** What every party can know of a data set, or of the part that a query has used. */
public final class DatasetInfo {
  private final Dataset dataset;

  private final Optional<Balance> balance;

  DatasetInfo(Dataset dataset, Optional<Balance> balance) {
    this.balance = balance;
    this.dataset = dataset;
  }

  /** Asks the workers what is left, if it has a budget. */
  static DatasetInfo of(Dataset dataset, Clerk clerk) {
    return new DatasetInfo(
        dataset,
        dataset.hasBudget()
            ? clerk.read(List.of(dataset.name()), false).balance(dataset)
            : Optional.empty());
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

  /** Returns the sources whose rows queries use. Without any, it cannot be asked. */
  public List<String> sources() {
    return dataset.turnout().used();
  }

  /** Returns how many rows wait until enough sources have new ones. */
  public long waitingRows() {
    return dataset.turnout().waitingRows();
  }

  /** Returns the sources without new rows, while it cannot be asked or some rows wait. */
  public List<String> awaited() {
    return dataset.turnout().awaited();
  }

  /** Returns the least ε that any of its sources has left, if one has a budget. */
  public Optional<BigDecimal> epsilonLeft() {
    return balance.map(Balance::left);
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
