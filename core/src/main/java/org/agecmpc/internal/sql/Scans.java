package org.agecmpc.internal.sql;

import java.util.ArrayList;
import java.util.List;

/** Numbers the scans and the domains of tags of one tree while it is built. */
final class Scans {
  final List<TableRead> reads = new ArrayList<>();
  private int domains;

  int newDomain() {
    return domains++;
  }
}
