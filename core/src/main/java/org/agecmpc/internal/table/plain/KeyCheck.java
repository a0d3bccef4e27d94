package org.agecmpc.internal.table.plain;

/** How keys that must agree row by row are digested, and what becomes of keys that repeat. */
public enum KeyCheck {
  /** For version-1 jobs. Repeated keys get a warning. */
  VERSION_1,
  /** For version-2 jobs. Repeated keys are refused. */
  VERSION_2,
  /** The digest of version 2. Repeated keys get a warning. */
  ONE_MACHINE
}
