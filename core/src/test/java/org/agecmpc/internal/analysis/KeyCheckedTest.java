package org.agecmpc.internal.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.GroupTable;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.number.KeyDigest;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.shamir.SharedRun;
import org.agecmpc.internal.shamir.Wiretap;
import org.junit.jupiter.api.Test;

class KeyCheckedTest {
  private static GroupTable run(Wiretap tap, String... keys) {
    List<Owner> owners =
        IntStream.range(0, keys.length)
            .mapToObj(at -> new Owner("o" + at, 6).whole("x" + at, 9, row -> row + at))
            .toList();
    List<Secret> tables =
        IntStream.range(0, keys.length).mapToObj(at -> keyed(owners.get(at), keys[at])).toList();
    var table = Analyses.table(Owner.groups(Split.COLUMNS, 5), Owner.declarations(owners), false);
    return SharedRun.run(new KeyChecked<>(table, "they differ"), tables, 1, tap);
  }

  private static Secret keyed(Owner owner, String key) {
    KeyDigest digest = new KeyDigest();
    digest.add(0, key);
    return new Secret() {
      @Override
      public void residues(Field field, int firstRow, int rows, int[] into) {
        owner.table().residues(field, firstRow, rows, into);
      }

      @Override
      public KeyDigest keys() {
        return digest;
      }
    };
  }

  @Test
  void theAnalysisRunsOnTheTablesAloneIfKeysAgree() {
    GroupTable.Summary all =
        run(new Wiretap(), "k", "k", "k").cells().get(0).summary().orElseThrow();
    assertEquals("6 {x0=15, x1=21, x2=27}", all.count() + " " + all.sum());
  }

  @Test
  void theMasterGetsOneVerdictAndNothingElseIfAnyOwnersKeysDiffer() {
    Wiretap tap = new Wiretap();
    assertEquals(
        "they differ",
        assertThrows(RefusedException.class, () -> run(tap, "k", "k", "j")).getMessage());
    assertEquals(3, tap.to(PartyId.MASTER).stream().mapToInt(sent -> sent.cells().size()).sum());
  }
}
