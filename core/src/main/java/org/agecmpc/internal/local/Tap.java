package org.agecmpc.internal.local;

import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.PartyId;

/** Sees every message in memory as it is read, on the reader's thread, and may alter or drop it. */
public interface Tap {
  Tap NONE = new Tap() {};

  /** Who sent a message to whom, and the stage that its sender was in. */
  record Envelope(PartyId from, PartyId to, String stage) {}

  /** Returns whether the residues are to arrive. The block is reused after the call. */
  default boolean residues(Envelope envelope, Field field, Block residues) {
    return true;
  }

  /** Returns whether the bytes are to arrive. */
  default boolean bytes(Envelope envelope, byte[] bytes) {
    return true;
  }

  /** Learns how much of its stage a party has done. */
  default void progress(PartyId party, String stage, double fraction) {}
}
