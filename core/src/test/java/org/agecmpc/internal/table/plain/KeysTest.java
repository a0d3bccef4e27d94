package org.agecmpc.internal.table.plain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.table.plain.ReadRules.Keys;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Digests for a check, hashes for a join, and the keys that are refused. */
class KeysTest {
  private static final ReadRules JOIN = ReadRules.DEFAULTS.withKeys(Keys.JOINED);

  /** A key's columns are parted by |. */
  private static Table table(ReadRules rules, String... keys) {
    List<Object[]> rows =
        Stream.of(keys).map(key -> (Object[]) (key + "|1").split("\\|", -1)).toList();
    return new TextTable("x", rules, rows.get(0).length - 1, List.of(), rows);
  }

  private static Declaration declared(int rows) {
    return new Declaration("A", rows, List.of(Declaration.INDICATOR), List.of());
  }

  private static List<String> hashes(StoredTable table, int from, int count) {
    byte[] bytes = new byte[16 * count];
    table.keyHashes(from, count, bytes);
    return IntStream.range(0, count)
        .mapToObj(row -> HexFormat.of().formatHex(bytes, 16 * row, 16 * row + 16))
        .toList();
  }

  private static List<String> hashes(ReadRules rules, String... keys) {
    try (StoredTable stored = StoredTable.read(table(rules, keys), OptionalInt.empty())) {
      return hashes(stored, 0, keys.length);
    }
  }

  private static byte[] bits(KeyDigest digest) {
    ByteBuffer bits = ByteBuffer.allocate(16);
    IntStream.range(0, 8).forEach(limb -> bits.putShort((short) digest.limb(limb)));
    return bits.array();
  }

  private static byte[] sha256(byte[] bytes) throws Exception {
    return MessageDigest.getInstance("SHA-256").digest(bytes);
  }

  private static String[] ids(int count) {
    return IntStream.range(0, count).mapToObj(row -> "p" + row).toArray(String[]::new);
  }

  @Test
  void versionOneIsTheXorOfNumberedRows() throws Exception {
    String[] canonical = {"7", "1.5", "Ab", "0", "2024-01-31"};
    byte[] expected = new byte[16];
    for (int row = 0; row < canonical.length; row++) {
      byte[] text = canonical[row].getBytes(UTF_8);
      byte[] hash = sha256(ByteBuffer.allocate(4 + text.length).putInt(row).put(text).array());
      for (int i = 0; i < 16; i++) {
        expected[i] ^= hash[i];
      }
    }
    Table table = table(ReadRules.DEFAULTS, "007", "+1.50", " Ab ", "-0", "2024-01-31");
    try (StoredTable stored = StoredTable.read(table, declared(5))) {
      assertThat(bits(stored.keys())).isEqualTo(expected);
    }
  }

  @Test
  void versionTwoIsAHashListWhoseRangesTravelApart() throws Exception {
    String[] keys = ids(10_000);
    ByteArrayOutputStream list = new ByteArrayOutputStream();
    List<KeyDigest> parts = new ArrayList<>();
    for (int first = 0; first < keys.length; first += 4096) {
      ByteArrayOutputStream range = new ByteArrayOutputStream();
      KeyDigest part = new KeyDigest(KeyCheck.VERSION_2);
      for (int row = first; row < Math.min(keys.length, first + 4096); row++) {
        new DataOutputStream(range).writeInt(keys[row].length());
        range.write(keys[row].getBytes(UTF_8));
        part.add(row, keys[row]);
      }
      list.write(sha256(range.toByteArray()));
      ByteArrayOutputStream sent = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(sent)) {
        out.writeObject(part);
      }
      parts.add(
          (KeyDigest)
              new ObjectInputStream(new ByteArrayInputStream(sent.toByteArray())).readObject());
    }
    byte[] expected = Arrays.copyOf(sha256(list.toByteArray()), 16);
    KeyDigest merged = new KeyDigest(KeyCheck.VERSION_2);
    merged.add(parts.get(2));
    merged.add(parts.get(0));
    assertThatThrownBy(() -> merged.limb(0)).hasMessageContaining("not digested");
    merged.add(parts.get(1));
    assertThat(bits(merged)).isEqualTo(expected);
    try (StoredTable local =
        StoredTable.read(table(ReadRules.DEFAULTS, keys), OptionalInt.empty())) {
      assertThat(bits(local.keys())).isEqualTo(expected);
    }
  }

  @Test
  @Tag("slow")
  void theFirstRepeatIsFoundAmongManyAndOnlyVersionTwoRefusesIt() {
    String[] keys = ids(200_000);
    keys[190_000] = keys[5];
    keys[150_000] = keys[70];
    String place = "t row 150002 repeats the key of row 72";
    try (StoredTable stored =
        StoredTable.read(table(ReadRules.DEFAULTS, keys), declared(keys.length))) {
      assertThat(stored.warnings()).singleElement().asString().startsWith(place);
    }
    assertThatThrownBy(
            () ->
                StoredTable.read(
                    table(ReadRules.DEFAULTS, keys), declared(keys.length), KeyCheck.VERSION_2))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(place);
  }

  @Test
  void aJoinHashIsTheSha256OfThePartsWithTheirLengths() throws Exception {
    assertThat(hashes(JOIN, " Ab|007"))
        .containsExactly(HexFormat.of().formatHex(sha256("2:ab1:7".getBytes(UTF_8)), 0, 16));
    assertThat(hashes(JOIN, "ab|c", "a|bc", "250.1|a", "250.10|a", "12E3|a", "120E2|a", "12000|a"))
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({"m01,M01", "'x ',x", "007,7.0", "-0,0", "Zoe\u0308,ZO\u00cb", "Straße,STRASSE"})
  void spellingsOfOneKeyAgreeUnlessKeysAreExact(String one, String other) {
    assertThat(hashes(JOIN, one)).isEqualTo(hashes(JOIN, other));
    assertThat(hashes(JOIN.withKeys(Keys.JOINED_EXACTLY), one, other)).doesNotHaveDuplicates();
    assertThatThrownBy(() -> hashes(JOIN, one, "z", other))
        .hasMessageContainingAll("row 4 repeats the key of row 2", "`repeats`", "`keys = exact`")
        .hasMessageNotContaining(one);
    assertThat(hashes(JOIN.withRepeats(true), one, other)).containsOnly(hashes(JOIN, one).get(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"9.9E+17", "1,23457E+11", "1.23E+08", "1.2345678901234568e+17", "1e+15"})
  void roundedIdsAreRefusedWithoutBeingShown(String id) {
    for (ReadRules rules : List.of(JOIN, ReadRules.DEFAULTS)) {
      assertThatThrownBy(() -> StoredTable.read(table(rules, "1", id), OptionalInt.empty()))
          .hasMessageContainingAll("row 3", "rounded", "as text")
          .hasMessageNotContaining(id);
    }
  }

  @Test
  void idsCutAtFifteenDigitsAreRefusedButRoundNumbersAreNot() {
    assertThatThrownBy(() -> hashes(JOIN, "812345678901234000", "799345678901237000"))
        .hasMessageContainingAll("row 2", "15th digit");
    assertThat(hashes(JOIN, "812345678901234000", "799345678901237000", "799345678901237001"))
        .hasSize(3);
    assertThat(hashes(JOIN, "1700000001000000000", "1700000002000000000", "12e3", "sıra", "sira"))
        .hasSize(5);
    assertThatThrownBy(() -> hashes(JOIN, "7", "1e+05"))
        .hasMessageContainingAll("power of ten", "`keys = numbers`");
  }

  @Test
  void anOlderJobRefusesAMissingKeyEvenWhereRowsAreDropped() {
    ReadRules drop =
        ReadRules.ofJob(2).withKeys(ReadRules.Keys.JOINED).withMissing(ReadRules.Missing.DROP);
    assertThatThrownBy(() -> hashes(drop, "a|b", "c| "))
        .hasMessageContainingAll("row 3", "missing");
    assertThatThrownBy(() -> hashes(drop, "NA")).hasMessageContaining("`na`");
  }

  @Test
  void droppedAndPaddingRowsGetFreshRandomHashes() {
    String[] keys = ids(40_000);
    List<Object[]> rows =
        IntStream.range(0, keys.length)
            .mapToObj(row -> new Object[] {keys[row], row % 7 == 0 ? null : 1})
            .toList();
    Table table = new TextTable("x", JOIN.withMissing(ReadRules.Missing.DROP), 1, List.of(), rows);
    List<Column> columns = List.of(Declaration.INDICATOR, Declaration.INDICATOR);
    List<String> whole = hashes(JOIN, keys);
    try (StoredTable stored =
        StoredTable.read(
            table, new Declaration("A", 41_000, columns, List.of(), true, List.of()))) {
      List<String> once = hashes(stored, 30_000, 11_000);
      List<String> again = hashes(stored, 30_000, 11_000);
      assertThat(new HashSet<>(once)).hasSize(11_000);
      for (int row = 30_000; row < 41_000; row++) {
        String hash = once.get(row - 30_000);
        boolean used = row < 40_000 && row % 7 != 0;
        assertThat(hash.equals(again.get(row - 30_000))).isEqualTo(used);
        assertThat(row < 40_000 && hash.equals(whole.get(row))).isEqualTo(used);
      }
    }
  }
}
