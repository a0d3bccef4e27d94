package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import org.agecmpc.internal.field.Field;

/** Turns decimals into residues, remembering the powers of 0.1 in one field. Not thread-safe. */
final class DecimalResidues {
  private final Field field;
  private int[] powers = new int[0];

  DecimalResidues(Field field) {
    this.field = field;
  }

  Field field() {
    return field;
  }

  int residue(long mantissa, int scale) {
    if (scale < 0 || scale >= powers.length) {
      return uncommonResidue(mantissa, scale);
    }
    long small = mantissa > -(1 << 29) && mantissa < 1 << 29 ? mantissa : field.reduce(mantissa);
    return field.reduce(small * powers[scale]);
  }

  int residue(BigInteger mantissa, int scale) {
    return field.prime() == 5
        ? field.reduce(new BigDecimal(mantissa, scale).toBigIntegerExact())
        : residue(field.reduce(mantissa), scale);
  }

  private int uncommonResidue(long mantissa, int scale) {
    if (field.prime() == 5) {
      // 10 has no inverse here, but a modulus admits only integers, such as 3.0.
      return residue(BigInteger.valueOf(mantissa), scale);
    }
    if (scale <= 0 && powers.length > 0) {
      return field.multiply(field.reduce(mantissa), field.power(10, -scale));
    }
    int known = powers.length;
    powers = Arrays.copyOf(powers, Math.max(1, scale + 1));
    for (int i = known; i < powers.length; i++) {
      powers[i] = i < 2 ? field.power(10, -i) : field.multiply(powers[i - 1], powers[1]);
    }
    return residue(mantissa, scale);
  }
}
