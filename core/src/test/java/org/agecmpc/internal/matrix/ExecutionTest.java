package org.agecmpc.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.Numbers;
import org.agecmpc.Options;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.CodedProducts;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.mpc.Transcript;
import org.agecmpc.internal.party.Narrowed;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.SeededEntropy;
import org.agecmpc.internal.relation.Spills;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Programs in the smallest batches, on whole shares and on stored models of every scheme. */
@Tag("slow")
class ExecutionTest {
  @TempDir static Path scratch;

  /**
   * Runs a program. Inputs with a code are stored in that, and the round does without worker 1 if
   * all have a spare.
   */
  private static void assertGives(
      Numbers expected,
      String expression,
      int z,
      Map<String, Numbers> inputs,
      Map<String, Options> codes) {
    List<Operand> operands = new ArrayList<>();
    List<IntFunction<StoredShares>> coded = new ArrayList<>();
    for (String name : new TreeSet<>(inputs.keySet())) {
      Published published =
          codes.containsKey(name)
              ? Published.of(
                  name,
                  inputs.get(name),
                  codes.get(name).withZ(z),
                  SeededEntropy.of(7).apply(PartyId.source(operands.size())))
              : null;
      operands.add(
          new Operand(
              Published.declare(name, inputs.get(name)),
              0,
              Optional.ofNullable(published).map(Published::model)));
      coded.add(published == null ? null : published::share);
    }
    Program program = new Program(expression, operands, Map.of(), false);
    boolean spare = codes.values().stream().allMatch(code -> code.spares() > 0);
    int count =
        operands.stream()
            .flatMap(one -> one.model().stream())
            .mapToInt(model -> model.matrix().table().workers())
            .max()
            .orElse(2 * z + 1);
    int[] members =
        IntStream.range(0, count + 1).filter(worker -> worker != (spare ? 1 : count)).toArray();
    SharedRound whole = new SharedRound(z, new Demand(program, z).range(), 1);
    List<List<StoredShares>> shares =
        operands.stream()
            .map(Operand::table)
            .map(
                table ->
                    whole.share(
                        Published.secret(inputs.get(table.name())),
                        table.rows(),
                        table.columns().size()))
            .toList();
    AtomicLong between = new AtomicLong();
    Tap meter =
        new Tap() {
          @Override
          public boolean residues(Envelope envelope, Field field, Block residues) {
            between.addAndGet(
                envelope.to().equals(PartyId.MASTER)
                    ? 0
                    : (long) residues.size() * Block.BYTES_PER_RESIDUE);
            return true;
          }

          @Override
          public boolean bytes(Envelope envelope, byte[] bytes) {
            between.addAndGet(bytes.length);
            return true;
          }
        };
    Basis basis = whole.basis();
    Matrix result =
        new MemoryCarrier(members, SeededEntropy.of(1), meter)
            .run(
                round -> {
                  int self = round.self().index();
                  Map<Integer, CodedProducts.Held> held = new HashMap<>();
                  for (int at = 0; at < operands.size(); at++) {
                    if (coded.get(at) != null) {
                      held.put(
                          at,
                          new CodedProducts.Held(
                              operands.get(at).model().orElseThrow().matrix(),
                              coded.get(at).apply(self)));
                    }
                  }
                  CodedProducts products = new CodedProducts(round, held);
                  if (Arrays.binarySearch(members, self) > 2 * z) {
                    products.help();
                    return;
                  }
                  Evaluator evaluator =
                      new Evaluator(
                          Narrowed.toCommittee(round, z),
                          basis,
                          new Transcript(Leakage.NONE.master(Fact.RESULT, program.cells())));
                  try (Spills spills = new Spills(basis, scratch)) {
                    new Execution(
                            evaluator,
                            program,
                            shares.stream().map(each -> each.get(self)).toList(),
                            products,
                            spills,
                            0)
                        .run();
                  }
                  CodedProducts.dismiss(round, z);
                },
                round ->
                    Delivery.receive(
                        new MasterSide(Narrowed.toCommittee(round, z), basis), program));
    assertThat(new Numbers(result.toArray()).csv()).isEqualTo(expected.csv());
    assertThat(new Expenses(program, basis).betweenWorkers() + new Traffic(basis).setUp())
        .isBetween(between.get(), between.get() * 105 / 100 + 30_000L * z * z * z + 30_000);
  }

  @Test
  void manyRowsAndRowsLongerThanABatchGiveTheSame() {
    Numbers x = Numbers.random(1, 70_000, 2, 999_999, 3);
    Numbers w = Numbers.random(2, 2, 1, 999, 2);
    Numbers y = x.times(w);
    assertGives(
        x.transposed().times(y.relu()), "X'*relu(X*W)", 1, Map.of("X", x, "W", w), Map.of());
    assertGives(y.transposed().round(2), "round(W'*X', 2)", 1, Map.of("X", x, "W", w), Map.of());
    assertGives(x.transposed().argmax(), "argmax(X')", 1, Map.of("X", x), Map.of());
  }

  @ParameterizedTest
  @CsvSource({
    "age,2,2,2,0",
    "auto,7,1,1,0",
    "cyclic,1,2,3,0",
    "entangled,2,2,1,1",
    "polydot,2,2,1,0",
    "ssmm,1,3,1,0",
    "gcsa-na,2,1,2,1",
    "stride,3,2,1,1"
  })
  void aStoredModelOfAnySchemeGivesTheExactProductOfLongNumbers(
      String scheme, int s, int t, int z, int spares) {
    Numbers x = Numbers.random(1, 11, 17, 999_999, 5);
    Numbers w = Numbers.random(2, 17, 5, 9_999, 4);
    Numbers b = Numbers.random(3, 1, 5, 999, 2);
    Numbers v = Numbers.random(4, 5, 3, 9_999, 4);
    Options code = Options.defaults().withScheme(scheme).withS(s).withT(t).withSpares(spares);
    assertGives(
        x.times(w).plus(b).relu().times(v),
        "relu(X*W + B)*V",
        z,
        Map.of("X", x, "W", w, "B", b, "V", v),
        Map.of("W", code, "V", Options.defaults().withS(2).withT(1).withSpares(spares)));
  }

  @Test
  void aBatchAtItsBoundsGoesThroughAModelInSeveralParts() {
    Numbers x =
        Numbers.of(
            3000,
            8,
            (row, column) ->
                new BigDecimal("999999999.999999").multiply(BigDecimal.valueOf(row % 3 - 1)));
    Numbers w =
        Numbers.of(8, 3, (row, column) -> BigDecimal.valueOf(column == 1 ? -9_999 : 9_999, 4));
    assertGives(
        x.times(w),
        "X*W",
        1,
        Map.of("X", x, "W", w),
        Map.of("W", Options.defaults().withS(1).withT(2)));
  }
}
