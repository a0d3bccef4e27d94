package org.agecmpc.internal.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.GroupTable;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.internal.coded.protocol.Master;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.PartyId;
import org.junit.jupiter.api.Test;

class KeyCheckedTest {
  private static GroupTable run(Tap tap, String... keys) {
    List<Owner> owners =
        IntStream.range(0, keys.length)
            .mapToObj(
                at -> new Owner("o" + at, 6).keys(keys[at]).whole("x" + at, 9, row -> row + at))
            .toList();
    StatsJob job = new StatsJob(Owner.groups(Split.COLUMNS, 5), owners, new Pairing.Checked());
    return job.run(GroupTable.class, job.round(1), tap);
  }

  @Test
  void theAnalysisRunsOnTheTablesAloneIfKeysAgree() {
    GroupTable.Summary all =
        run(new Messages(), "k", "k", "k").cells().get(0).summary().orElseThrow();
    assertEquals("6 {x0=15, x1=21, x2=27}", all.count() + " " + all.sum());
  }

  @Test
  void theMasterGetsOneVerdictAndNothingElseIfAnyOwnersKeysDiffer() {
    Messages tap = new Messages();
    assertEquals(
        Master.KEYS_DIFFER,
        assertThrows(RefusedException.class, () -> run(tap, "k", "k", "j")).getMessage());
    assertEquals(3, tap.to(PartyId.MASTER).stream().mapToInt(sent -> sent.cells().size()).sum());
  }
}
