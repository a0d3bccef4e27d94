package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.List;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;

/** Some numbers of each group that follow from others of that group. It opens nothing. */
public sealed interface Derivation permits Suppression, Dispersion, Nearest {

  /** Quantities that the workers count or sum. */
  List<Quantity> inputs();

  /** The largest absolute value of a result, from those of the inputs. */
  BigInteger bound(List<BigInteger> inputs);

  /** What the primes' product must exceed while it runs. */
  BigInteger range(List<BigInteger> inputs, int z);

  /** Takes a column for each input, and returns one for each result. */
  Residues apply(Evaluator evaluator, List<Residues> inputs);
}
