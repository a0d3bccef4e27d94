package org.agecmpc.internal.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class BlockTest {
  @Test
  void residuesTravelAsThreeLittleEndianBytes() {
    Block block = new Block(1, 3);
    System.arraycopy(new int[] {-2097150, 0x010203, -1}, 0, block.cells(), 0, 3);
    byte[] bytes = new byte[11];
    block.pack(bytes, 1);
    assertThat(bytes).containsExactly(0, 2, 0, -32, 3, 2, 1, -1, -1, -1, 0);
    Block back = new Block(1, 3);
    assertThat(back.unpack(new Field(4194301), bytes, 1)).isTrue();
    assertThat(back.cells()).isEqualTo(block.cells());
    assertThat(back.unpack(new Field(4194287), bytes, 1)).isFalse();
  }

  @Test
  void blocksOfAnyLengthTravelWholeAndOneBadCellAnywhereIsNoticed() {
    Random random = new Random(3);
    Field field = new Field(4194301);
    for (int length : new int[] {0, 4, 7, 2048, 2049, 4102}) {
      Block block = Block.over(random.ints(length, -2097150, 2097151).toArray(), 1, length);
      byte[] bytes = new byte[3 * length + 2];
      byte[] expected = bytes.clone();
      for (int at = 0; at < 3 * length; at++) {
        expected[at + 1] = (byte) (block.cells()[at / 3] >> (at % 3 * 8));
      }
      block.pack(bytes, 1);
      assertThat(bytes).isEqualTo(expected);
      Block back = new Block(1, length);
      for (int bad = length - 1; bad >= 0; bad -= 1 + bad / 3) {
        int good = block.cells()[bad];
        block.cells()[bad] = bad % 2 == 0 ? 2097151 : -2097151;
        block.pack(bytes, 1);
        assertThat(back.unpack(field, bytes, 1)).isFalse();
        block.cells()[bad] = good;
      }
      assertThat(back.unpack(field, expected, 1)).isTrue();
      assertThat(back.cells()).isEqualTo(block.cells());
    }
  }

  @Test
  void printingABlockShowsNoCell() {
    Block block = new Block(1, 1);
    block.cells()[0] = 31337;
    assertThat(block).hasToString("Block[1x1]");
  }

  @Test
  void anyLongReducesLikeABigInteger() {
    Random random = new Random(2);
    for (int prime : new int[] {3, 65521, 4194301}) {
      for (int i = 0; i < 5000; i++) {
        long value = i == 0 ? Long.MIN_VALUE : random.nextLong() >> random.nextInt(64);
        int rest = BigInteger.valueOf(value).mod(BigInteger.valueOf(prime)).intValue();
        assertThat(new Field(prime).reduce(value))
            .isEqualTo(rest > prime / 2 ? rest - prime : rest);
      }
    }
  }

  @Test
  void nestedLoopsRunEveryTaskOnceAndPassOnFailures() {
    AtomicLong sum = new AtomicLong();
    Parallel.forRanges(
        7,
        1,
        (i, one) -> Parallel.forRanges(1000, 7, (first, count) -> sum.addAndGet(count * (i + 1L))));
    assertThat(sum).hasValue(28_000);
    assertThatThrownBy(() -> Parallel.forRanges(100, 1, (i, one) -> sum.set(1 / (i - 50))))
        .isInstanceOf(ArithmeticException.class);
    assertThat(Parallel.idle()).isEqualTo(Parallel.THREADS - 1);
  }
}
