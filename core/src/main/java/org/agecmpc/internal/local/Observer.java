package org.agecmpc.internal.local;

import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.protocol.Sharing;

/** Watches a run. It is called from several threads. */
public interface Observer {
  Observer NONE = new Observer() {};

  /** Sees a message on its way. The block is reused after the call. */
  default void message(
      PartyId from, PartyId to, Sharing sharing, int prime, int firstRow, Block piece) {}

  /** Learns the fraction of the work that is done. */
  default void progress(double fraction) {}
}
