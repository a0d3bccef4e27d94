package org.agecmpc.internal.shamir;

import org.agecmpc.internal.party.Context;

/**
 * One worker's session in a round. All members must make the same calls in the same order. Shares
 * may be in any part of the basis. For one thread.
 */
public final class Shamir {
  private final Basis basis;
  private final Ring ring;
  private final Randoms randoms;

  /** Agrees on this round's seeds with the other members. */
  public Shamir(Context context, Basis basis) {
    this.basis = basis;
    this.ring = new Ring(context, basis.z());
    this.randoms = new Randoms(ring);
  }

  public Context context() {
    return ring.context;
  }

  public Basis basis() {
    return basis;
  }

  /** Shares of fresh values, uniform and independent in every prime, that no z workers know. */
  public Shares random(int rows, int columns) {
    return randoms.draw(basis, rows, columns);
  }

  /** As {@link #random(int, int)}, in a part of the basis. */
  public Shares random(Basis part, int rows, int columns) {
    return randoms.draw(part, rows, columns);
  }

  /** A fresh sharing of zeros, at degree 2z. */
  public Shares zero(int rows, int columns) {
    return Zeros.draw(ring, basis, rows, columns);
  }

  /** The same values at degree z. Shares that are no product come back as they are. */
  public Shares reshare(Shares value) {
    return value.degree() == Degree.DOUBLE ? Reshare.run(ring, value) : value;
  }

  /** The entry-wise product at degree z. b may be one column, which scales the rows of a. */
  public Shares multiply(Shares a, Shares b) {
    return reshare(a.times(b));
  }

  /** Tells a value to every worker, as public shares. */
  public Shares open(Shares value) {
    return value.degree() == Degree.PUBLIC ? value : Open.run(ring, value);
  }

  /** Tells a value to the master, which calls {@link ShamirMaster#reveal}. */
  public void reveal(Shares value) {
    Reveal.send(ring, value);
  }

  /** Takes shares of what the master gives to {@link ShamirMaster#input}. */
  public Shares input(int rows, int columns) {
    return Input.receive(ring.context, basis, rows, columns);
  }
}
