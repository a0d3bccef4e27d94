package org.agecmpc.net;

import java.util.List;
import org.agecmpc.Matrix;
import org.agecmpc.internal.net.config.DatasetFile;
import org.jspecify.annotations.Nullable;

/** One table of a query: a data set, or the analyst's own matrix. Immutable. */
public final class Input {
  final String name;
  final @Nullable Matrix own;
  final List<String> columns;
  final List<String> key;

  private Input(String name, @Nullable Matrix own, List<String> columns, List<String> key) {
    this.name = name;
    this.own = own;
    this.columns = columns;
    this.key = key;
  }

  /** All columns of a data set but those of its keys. */
  public static Input dataset(String name) {
    return new Input(DatasetFile.checkName(name), null, List.of(), List.of());
  }

  /**
   * A matrix that stays as private as a data set, and serves only the analyst's own queries. Unless
   * a policy lists the expression, such a query needs approval.
   */
  public static Input own(Matrix table) {
    return new Input("own", table, List.of(), List.of());
  }

  /** Uses only these columns, in this order. */
  public Input withColumns(String... names) {
    return new Input(name, own, List.of(names), key);
  }

  /**
   * Joins the inputs on these columns; each input needs some. A matrix's row names stand for a
   * column that it does not have.
   */
  public Input withKey(String... names) {
    return new Input(name, own, columns, List.of(names));
  }

  @Override
  public String toString() {
    return "Input[" + name + "]";
  }
}
