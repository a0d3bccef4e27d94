package org.agecmpc;

/** How one table is divided between its owners. */
public enum Split {
  /** Each owner has some columns of all the rows, in the same order. */
  COLUMNS,
  /** Each owner has all the columns of some rows. */
  ROWS
}
