package org.agecmpc.cli.dataset;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.agecmpc.cli.text.TextTable;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetKey;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.mpc.Epsilon;
import org.agecmpc.internal.net.client.Ledgers;
import org.agecmpc.internal.net.config.Names;
import org.agecmpc.internal.net.config.Policy;
import org.agecmpc.internal.net.ledger.Balance;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Turnout;
import org.agecmpc.internal.net.ledger.Upload;
import org.agecmpc.internal.table.Type;
import org.jspecify.annotations.Nullable;

/** What is public about a data set, for people and for programs. */
record DatasetListing(Dataset dataset, Optional<Balance> balance) {
  DatasetListing(Dataset dataset, Ledgers ledgers) {
    this(dataset, ledgers.balance(dataset));
  }

  /** Such as "@gym: 240 rows of gym, z = 1". */
  String headline() {
    Turnout turnout = dataset.turnout();
    List<String> sources = dataset.uploads().stream().map(Upload::source).distinct().toList();
    String use =
        turnout.used().isEmpty()
            ? "; awaits the rows of " + turnout.wanted() + "; "
            : dataset.isFleet() ? "; queries use " : "; ";
    return "@%s: %s%s %s of %s, z = %s%s"
        .formatted(
            dataset.name(),
            dataset.schema().padded() ? "at most " : "",
            dataset.rows(),
            dataset.rows() == 1 ? "row" : "rows",
            Names.some(sources),
            dataset.latest().z(),
            turnout.remark().map(remark -> use + remark).orElse(""));
  }

  String text() {
    TextTable table = new TextTable(2);
    for (DatasetColumn column : dataset.schema().columns()) {
      table.add("  " + Visible.line(column.name()), Visible.line(described(column)));
    }
    List<String> lines = new ArrayList<>();
    for (DatasetKey key : dataset.schema().keys()) {
      lines.add(
          "joins on "
              + String.join(",", key.columns())
              + (key.repeats()
                  ? ", with up to " + key.mostRows() + " rows for a key"
                  : ", which is unique"));
    }
    Map<String, Set<String>> owners = new LinkedHashMap<>();
    for (Upload upload : dataset.uploads()) {
      owners.computeIfAbsent(words(upload), unused -> new LinkedHashSet<>()).add(upload.source());
    }
    owners.forEach(
        (policy, sources) -> lines.add("policy of " + Names.some(sources) + ": " + policy));
    balance.ifPresent(left -> lines.add(left.text(dataset)));
    return headline()
        + "\n"
        + table.render(2)
        + lines.stream()
            .map(line -> "  " + Visible.line(line) + "\n")
            .collect(Collectors.joining());
  }

  private static String described(DatasetColumn column) {
    List<String> levels = levels(column);
    return type(column.type())
        + (levels.isEmpty() ? "" : ": " + ReadErrors.list(levels))
        + (column.attribute().nullable() ? ", with gaps" : "");
  }

  private static String type(Type type) {
    if (type instanceof Type.Level) {
      return "level";
    } else if (type instanceof Type.Bool) {
      return "boolean";
    } else if (type instanceof Type.Day) {
      return "date";
    }
    return type instanceof Type.Key ? "key" : "number";
  }

  private static List<String> levels(DatasetColumn column) {
    return column.type() instanceof Type.Level category ? category.levels() : column.words();
  }

  private String words(Upload upload) {
    Policy policy = upload.policy();
    List<String> free = new ArrayList<>(kinds(policy));
    free.addAll(policy.expressions());
    if (policy.epsilon().isPresent()) {
      free =
          policy.allow().contains(Policy.Kind.TABLES) ? List.of("queries with noise") : List.of();
    }
    List<String> rules = new ArrayList<>();
    rules.add(
        free.isEmpty()
            ? "each query needs approval"
            : "no approval for "
                + String.join(", ", free)
                + (policy.with().isEmpty()
                    ? ""
                    : ", also with @" + String.join(", @", policy.with())));
    policy.epsilon().ifPresent(total -> rules.add("epsilon " + total));
    policy.rowsPerKey().ifPresent(rows -> rules.add("rows-per-key " + rows));
    if (!policy.analysts().isEmpty()) {
      rules.add("only " + String.join(", ", policy.analysts()) + " may ask");
    }
    rules.add("min-count " + policy.minCount());
    if (dataset.isFleet()) {
      rules.add("min-sources " + upload.minSources());
    }
    policy
        .queries()
        .ifPresent(most -> rules.add("at most " + most + (most == 1 ? " query" : " queries")));
    policy.expires().ifPresent(day -> rules.add("until " + day));
    return String.join("; ", rules);
  }

  private static List<String> kinds(Policy policy) {
    return policy.allow().stream()
        .sorted()
        .map(kind -> kind.name().toLowerCase(Locale.ROOT))
        .toList();
  }

  Map<String, Object> json() {
    DatasetSchema schema = dataset.schema();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", dataset.name());
    json.put("columns", schema.columns().stream().map(DatasetColumn::name).toList());
    json.put("policy", json(dataset.latest().file().policy()));
    balance.ifPresent(left -> json.put("epsilonLeft", left.left()));
    json.put("sources", schema.sources());
    json.put("used", dataset.turnout().used());
    json.put("awaited", dataset.turnout().awaited());
    json.put("waitingRows", dataset.turnout().waitingRows());
    json.put("rows", dataset.rows());
    json.put("padded", schema.padded());
    json.put("z", dataset.latest().z());
    json.put("spares", dataset.latest().file().spares());
    json.put("keys", schema.keys().stream().map(DatasetKey::columns).toList());
    json.put("schema", schema.columns().stream().map(DatasetListing::json).toList());
    Set<Upload> waiting = Set.copyOf(dataset.turnout().waiting());
    json.put(
        "uploads",
        dataset.uploads().stream().map(one -> json(one, waiting.contains(one))).toList());
    return json;
  }

  private static Map<String, Object> json(DatasetColumn column) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", column.name());
    json.put("type", type(column.type()));
    json.put("gaps", column.attribute().nullable());
    json.put("levels", levels(column));
    return json;
  }

  private static Map<String, Object> json(Upload upload, boolean waits) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("source", upload.source());
    json.put("rows", upload.publication().rows());
    json.put("waits", waits);
    json.put("time", upload.time().truncatedTo(ChronoUnit.SECONDS));
    json.put("policy", json(upload.policy()));
    return json;
  }

  /**
   * With the keys of the file. One that sets no limit is null, and min-sources is absent if it is
   * all.
   */
  private static Map<String, @Nullable Object> json(Policy policy) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("analysts", policy.analysts().isEmpty() ? null : policy.analysts());
    json.put("allow", kinds(policy));
    json.put("expressions", policy.expressions());
    json.put("with", policy.with());
    json.put("min-count", policy.minCount());
    policy.minSources().ifPresent(fewest -> json.put("min-sources", fewest));
    json.put("queries", policy.queries().isPresent() ? policy.queries().getAsInt() : null);
    json.put("expires", policy.expires().orElse(null));
    policy.epsilon().ifPresent(total -> json.put("epsilon", Epsilon.decimal(total.thousandths())));
    policy.rowsPerKey().ifPresent(rows -> json.put("rows-per-key", rows));
    return json;
  }
}
