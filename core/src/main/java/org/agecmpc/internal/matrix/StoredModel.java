package org.agecmpc.internal.matrix;

import java.math.BigInteger;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.mpc.CodedMatrix;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Extent;

/**
 * A matrix that stays coded at the workers.
 *
 * @param dataset its name there
 * @param room the most bits of a number that it may be multiplied by, in units of its last decimal
 */
public record StoredModel(String dataset, CodedMatrix matrix, int room) {
  /** The most rows of one, since a step holds a whole row of the left factor. */
  public static final int MAX_ROWS = 100_000;

  /** The least that its primes leave for one of the {@link Digits} of a left factor. */
  public static final int LEAST_DIGIT_BITS = 8;

  /** What its primes must exceed, for left factors of so many bits in one piece. */
  public static BigInteger range(Declaration table, int bits, int z) {
    BigInteger left = BigInteger.valueOf(z + 1L).shiftLeft(bits);
    return Division.roughRange(
        left.multiply(Digits.growth(table.rows(), Extent.of(table.columns()))), z);
  }

  /** Such as "cyclic (s=7, t=1) on 9 workers". */
  public String code() {
    Code code = matrix.code();
    return "%s (s=%s, t=%s) on %s workers"
        .formatted(code.name(), code.table().s(), code.table().t(), code.workers());
  }

  /** The refusal of any use but that as a right factor. */
  public BadInputException misuse() {
    return new BadInputException(
        "@%s is stored coded, so it serves only as a whole, as the right factor of a product such as X*W, and without a join; for anything else, its owner must publish it without s and t"
            .formatted(dataset));
  }
}
