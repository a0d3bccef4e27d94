package org.agecmpc.internal.local;

import static org.agecmpc.internal.local.KeyedRows.row;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.SummaryTask;
import org.agecmpc.internal.job.SurvivalTask;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A curve and a summary open what their plans list, and their messages show nothing else. */
@Tag("slow")
class StudyLeakageTest {

  private static final int ROWS = 24;

  private static final SqlText SOURCE =
      SqlText.parse("select x, t, x > 3 as e from people where x > 0");

  private static Map<String, Long> run(Task.OnTables task, int z, IntFunction<Object[]> rows) {
    return KeyedRows.with(
        task,
        List.of(KeyedRows.of("people", 1, ROWS, rows)),
        z,
        5,
        local -> {
          Protocol protocol = local.query().protocol();
          StageTraffic wire =
              new StageTraffic(protocol) {
                @Override
                public boolean bytes(Envelope envelope, byte[] message) {
                  assertThat(envelope.to()).isNotEqualTo(PartyId.MASTER);
                  return super.bytes(envelope, message);
                }
              };
          local.run(wire);
          assertThat(protocol.leakage().toWorkers()).isEmpty();
          assertThat(wire.cells)
              .isEqualTo(
                  protocol.leakage().toMaster().values().stream().mapToLong(Long::longValue).sum());
          assertThat(protocol.cost().betweenWorkers())
              .isGreaterThanOrEqualTo(
                  wire.bytes.values().stream().mapToLong(Long::longValue).sum());
          Map<String, Long> sent = new TreeMap<>(wire.bytes);
          // A sort's comparisons follow its shuffle, as OpenedValuesTest shows.
          sent.remove("sorting");
          return sent;
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theMasterGetsWhatIsListedAndWorkersCannotTellWhetherAnyRowsCount(int z) {
    for (Task.OnTables task :
        List.of(
            new SurvivalTask(
                SOURCE,
                "x",
                "e",
                List.of(BigDecimal.TEN, BigDecimal.valueOf(30)),
                Optional.of("t")),
            new SummaryTask(
                SqlText.parse("select x, t from people where x > 0"), Optional.empty()))) {
      assertThat(run(task, z, at -> row(at, 2, at + 1, at % 2 == 0 ? "a" : "b")))
          .isNotEmpty()
          .isEqualTo(run(task, z, at -> row(at, 1, null, null)));
    }
  }
}
