package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.GroupTable;
import org.agecmpc.Matrix;
import org.agecmpc.internal.net.config.InputReading;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.ReadingCautions;
import org.agecmpc.internal.table.plain.MatrixTable;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Version 3 has the newest rules for keys, levels and missing cells, and older jobs keep theirs.
 */
class JobCellRulesTest {
  private static final String JOIN = "stats = 'table'; join = 'id'";
  private static final String GROUPS = "stats = 'table'; split = 'rows'; by = 'g'";
  private static final String X = "columns = ['x']";

  private static String job(int version, String top, String a, String b) {
    String shape = "rows = 9; bound = 100";
    return ("version = %d; name = 'n'; min-count = 1; %s; [inputs.A]; source = 'a'; %s; %s;"
            + " [inputs.B]; source = 'b'; %s; %s; ")
        .formatted(version, top, shape, a, shape, b)
        .replace("; ", "\n");
  }

  private static String levels(String listed) {
    return "columns = ['g', 'x']; levels.g = [" + listed + "]";
  }

  private static byte[] hash(int version, String top, String key) {
    JobFile job = new JobFile("job.toml", job(version, JOIN + top, X, X));
    InputReading reading = job.inputs().get(0).reading();
    Matrix row = Matrix.of(new long[][] {{1}}).withRowNames(List.of(key));
    try (StoredTable stored = job.store(0, new MatrixTable("A", row, true, reading.rules()))) {
      byte[] hash = new byte[16];
      stored.keyHashes(0, 1, hash);
      return hash;
    }
  }

  private static byte[] hashOf(String form) throws Exception {
    byte[] text = (form.length() + ":" + form).getBytes(StandardCharsets.UTF_8);
    return Arrays.copyOf(MessageDigest.getInstance("SHA-256").digest(text), 16);
  }

  /** Shares of these hashes wait at the workers, from owners with any release. */
  @ParameterizedTest
  @CsvSource({
    "2024-03-01T06:00, 2024-03-01t06:00, 2024-03-01 06:00:00",
    "2024-03-01 00:00:00.000, 2024-03-01 00:00:00.000, 2024-03-01",
    "9:30, 9:30, 09:30:00",
    "03.04.2024, 03.04.2024, 2024-04-03",
    "12/17/2024, 12/17/2024, 2024-12-17",
    "True, true, 1",
    "007.0, 7, 7",
    "2.50, 2.50, 2.50",
    "2024-02-30, 2024-02-30, 2024-02-30"
  })
  void eachVersionHashesAKeyInItsOwnForm(String key, String older, String newest) throws Exception {
    assertThat(hash(2, "", key)).isEqualTo(hashOf(older));
    assertThat(hash(3, "", key)).isEqualTo(hashOf(newest));
  }

  @Test
  void anOwnerAloneCannotGuessTheOrderOfDates() throws Exception {
    assertThat(hash(2, "", "03/04/2024")).isEqualTo(hashOf("03/04/2024"));
    assertThatThrownBy(() -> hash(3, "", "03/04/2024")).hasMessageContaining("date-order");
    assertThat(hash(3, "; date-order = 'mdy'", "03/04/2024")).isEqualTo(hashOf("2024-03-04"));
  }

  @Test
  void onlyVersionThreeMergesLevelsAndKnowsDotCodes() {
    for (int version : new int[] {2, 3}) {
      String text = job(version, GROUPS, levels("'0', '1'"), levels("'False', 'True'"));
      JobFile job = new JobFile("job.toml", text);
      assertThat(job.declarations().get(0).categories().get(0).levels())
          .isEqualTo(version == 2 ? List.of("0", "1", "False", "True") : List.of("False", "True"));
      assertThat(job.inputs().get(0).reading().rules().isMissing(".a")).isEqualTo(version == 3);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "2|keys = 'numbers'|version 3",
        "2|na-in.x = ['9']|version 3",
        "2|date-order = 'dmy'|version 3",
        "3|na-in.z = ['9']|na-in.z is not among",
        "3|levels-as.x = 'text'|not a column with levels",
        "3|date-order = 'ymd'|date-order must be"
      })
  void aSettingThatCouldNotCountIsRefused(int version, String setting, String said) {
    assertThatThrownBy(() -> new JobFile("job.toml", job(version, JOIN + "; " + setting, X, X)))
        .hasMessageContaining(said);
  }

  @Test
  void theCanonicalTextHoldsEverySetting() {
    String a = levels("'0.50', '1'") + "; na-in.x = ['8']; date-order = 'mdy'";
    String top = JOIN + "; keys = 'numbers'; na-in.x = ['9']; levels-as.g = 'numbers'";
    JobFile job = new JobFile("job.toml", job(3, top, a, "columns = ['y']"));
    assertThat(job.text()).contains("inputs.A.na-in.x = [\"8\", \"9\"]");
    assertThat(new JobFile("job.toml", job.text()).inputs()).isEqualTo(job.inputs());
  }

  @Test
  void theMasterHearsWhatTheJobFileShows() {
    String a = levels("'north', 'None', '0.5'");
    String b = levels("'North', '0.50'");
    List<String> heard = ReadingCautions.of(new JobFile("job.toml", job(2, GROUPS, a, b)));
    assertThat(heard).hasSize(5).filteredOn(warning -> warning.contains("is not kept")).hasSize(2);
    assertThat(heard.toString()).contains("\"North\", \"north\"", "\"0.5\", \"0.50\"", "\"None\"");
    String sound = levels("'north', 'south'");
    assertThat(ReadingCautions.of(new JobFile("job.toml", job(3, GROUPS, sound, sound)))).isEmpty();
    assertThat(
            ReadingCautions.of(
                new JobFile("job.toml", job(3, GROUPS, sound + "; na = ['9']", sound))))
        .singleElement()
        .asString()
        .contains("A reads 9 as no value in every column");
  }

  @Test
  void ownersWhoSpellApartMeetOnRealWorkers(@TempDir Path directory) throws IOException {
    String top = GROUPS + "; missing = 'drop'; na-in.x = ['9']";
    Job job = Job.parse(job(3, top, levels("'0', '1'"), levels("'False', 'True'")));
    try (Testbed bed = new Testbed(directory, 3).startAll()) {
      bed.party("a").submit(job, "A", Matrix.ofCells(new Object[][] {{0, 1}, {1, 2}, {1, 9}}));
      bed.party("b")
          .submit(job, "B", Matrix.ofCells(new Object[][] {{true, 4}, {"TRUE", 8}, {false, 9.0}}));
      GroupTable table = bed.party("master").collectTable(job);
      assertThat(table.cells())
          .map(cell -> cell.summary().orElseThrow().count())
          .map(Number::intValue)
          .containsExactly(1, 3);
    }
  }
}
