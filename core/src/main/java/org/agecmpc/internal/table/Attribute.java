package org.agecmpc.internal.table;

/**
 * A column as its user knows it.
 *
 * @param nullable whether its integers are followed by one more, which is 1 for a value and 0 for
 *     null. All integers of a null are 0.
 */
public record Attribute(String name, Type type, boolean nullable) {
  /** A key without its name and its gaps. */
  public static final Attribute KEY = new Attribute("(key)", new Type.Key());

  /** One that always has a value. */
  public Attribute(String name, Type type) {
    this(name, type, false);
  }

  /** Its integers in a row. */
  public int width() {
    return type.width() + (nullable ? 1 : 0);
  }
}
