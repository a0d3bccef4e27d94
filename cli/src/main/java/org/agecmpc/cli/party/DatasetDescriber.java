package org.agecmpc.cli.party;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.cli.input.DatasetReader;
import org.agecmpc.cli.input.Inputs;
import org.agecmpc.cli.input.ReadWarnings;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Member;

/** {@code cmpc describe --dataset}. */
final class DatasetDescriber {

  private DatasetDescriber() {}

  static void print(
      Inputs.Request request, List<List<String>> keys, String name, List<String> sources) {
    DatasetReader.requireGapsKept(request.options().rules());
    sources.forEach(Member::checkName);
    DatasetFile file;
    try (DatasetRows rows =
        DatasetReader.describe(
            request, keys, DatasetFile.checkName(name), sources, OptionalInt.empty())) {
      file = DatasetFile.of("the schema of " + request.file(), rows.schema(), rows.rules());
      if (!rows.remarks().isEmpty()) {
        System.err.println(rows.remarks());
      }
    }
    new OutputFlags().write(Visible.lines(file.description()));
    ReadWarnings.ofUnkeyedIds(file.schema());
    System.err.println(
        "cmpc: every party will see this schema, so widen any bound, and merge or drop any level,"
            + " that would give somebody away");
  }
}
