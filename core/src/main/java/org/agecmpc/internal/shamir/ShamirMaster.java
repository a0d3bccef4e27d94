package org.agecmpc.internal.shamir;

import java.math.BigInteger;
import org.agecmpc.internal.party.Context;

/** The master's side of a round on whole shares. */
public record ShamirMaster(Context context, Basis basis) {
  /** Takes the integers, row by row, that the workers give to {@link Shamir#reveal}. */
  public BigInteger[] reveal(int cells) {
    return revealResidues(cells, 1).integers();
  }

  /** As {@link #reveal}, but prime by prime, as public shares. */
  public Shares revealResidues(int rows, int columns) {
    return Reveal.receive(context, basis, rows, columns);
  }

  /** Shares integers among the workers, who call {@link Shamir#input}. */
  public void input(BigInteger... values) {
    Input.send(context, Shares.of(basis, values.length, 1, values));
  }
}
