package org.agecmpc.internal.party;

import java.util.Arrays;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/** A round as if it had only some of its members. */
public final class Narrowed implements Context {
  private final Context round;
  private final int[] members;

  private Narrowed(Context round, int[] members) {
    this.round = round;
    this.members = members;
  }

  /**
   * Its first 2z + 1 members, who hold the whole shares. Any others only help with coded products.
   */
  public static Context toCommittee(Context round, int z) {
    int[] all = round.members();
    return all.length <= 2 * z + 1 ? round : new Narrowed(round, Arrays.copyOf(all, 2 * z + 1));
  }

  @Override
  public PartyId self() {
    return round.self();
  }

  @Override
  public int[] members() {
    return members.clone();
  }

  @Override
  public Entropy entropy() {
    return round.entropy();
  }

  @Override
  public void send(PartyId to, Block residues) {
    round.send(to, residues);
  }

  @Override
  public void send(PartyId to, byte[] bytes, int length) {
    round.send(to, bytes, length);
  }

  @Override
  public void offer(PartyId to, Piece piece) {
    round.offer(to, piece);
  }

  @Override
  public void flush() {
    round.flush();
  }

  @Override
  public void receive(PartyId from, Field field, Block into) {
    round.receive(from, field, into);
  }

  @Override
  public void receive(PartyId from, byte[] into, int length) {
    round.receive(from, into, length);
  }

  @Override
  public void countRelease() {
    round.countRelease();
  }

  @Override
  public void beforeFirstRelease() {
    round.beforeFirstRelease();
  }

  @Override
  public void check() {
    round.check();
  }

  @Override
  public void begin(String stage) {
    round.begin(stage);
  }

  @Override
  public void progress(double fraction) {
    round.progress(fraction);
  }
}
