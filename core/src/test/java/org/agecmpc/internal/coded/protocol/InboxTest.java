package org.agecmpc.internal.coded.protocol;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.expression.Circuit;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.junit.jupiter.api.Test;

class InboxTest {
  @Test
  void aPartialSumIsNeverReleasedAndNoPieceCountsTwice() {
    List<Column> column = List.of(new Column(0, BigDecimal.TEN, false));
    List<Declaration> inputs =
        Stream.of("A", "B").map(name -> new Declaration(name, 1, column, List.of())).toList();
    Circuit circuit = Circuit.of("A'*B", inputs, Map.of(), false, Economy.NONE);
    Plan plan = Plan.of(circuit, Planner.choose(Options.defaults().withScheme("age")), false, true);
    Prime prime = plan.prime(0);
    Sharing output = plan.outputs().get(0);
    Inbox inbox = new Inbox().open(prime, output, prime.round(IntStream.range(0, 17).toArray()), 1);
    for (int sender = 0; sender < 16; sender++) {
      inbox.addFromWorker(sender, new Block(1, 1));
    }
    assertThatThrownBy(() -> inbox.addFromWorker(3, new Block(1, 1)))
        .isInstanceOf(RefusedException.class);
    assertThatThrownBy(() -> inbox.addFromSource(0, new Block(1, 1)))
        .isInstanceOf(RefusedException.class);
    assertThatThrownBy(() -> new Worker(prime, 0).release(output, 0, inbox))
        .hasMessageContaining("partial sum");
  }
}
