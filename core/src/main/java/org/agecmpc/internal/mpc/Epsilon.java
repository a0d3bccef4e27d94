package org.agecmpc.internal.mpc;

import java.math.BigDecimal;
import org.agecmpc.BadInputException;

/** The ε of differential privacy, in whole thousandths, so that budgets add up exactly. */
public record Epsilon(int thousandths) {
  private static final int DECIMALS = 3;
  private static final int MOST = 100;

  /** What a value must be, as the end of a sentence. */
  public static final String RULE =
      "must be a number from 0.001 to " + MOST + ", with at most " + DECIMALS + " decimals";

  public Epsilon {
    if (thousandths < 1 || thousandths > MOST * 1000) {
      throw new BadInputException("epsilon " + RULE);
    }
  }

  /** Of a decimal as people write it. */
  public static Epsilon parse(String text) {
    try {
      return new Epsilon(new BigDecimal(text).scaleByPowerOfTen(DECIMALS).intValueExact());
    } catch (NumberFormatException | ArithmeticException e) {
      throw new BadInputException("epsilon " + RULE, e);
    }
  }

  /** Any number of thousandths as a decimal. */
  public static BigDecimal decimal(long thousandths) {
    BigDecimal value = BigDecimal.valueOf(thousandths, DECIMALS).stripTrailingZeros();
    return value.setScale(Math.max(0, value.scale()));
  }

  @Override
  public String toString() {
    return decimal(thousandths).toPlainString();
  }
}
