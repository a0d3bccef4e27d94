package org.agecmpc.internal.net.results;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.io.StreamCorruptedException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.GroupTable;
import org.agecmpc.IncompleteException;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.model.Fit;
import org.agecmpc.internal.stats.Moments;
import org.agecmpc.internal.stats.Terms;

/**
 * Each kind of outcome, under a word that names its layout. A layout never changes: one that needs
 * more gets a new word. Statistics are kept as their exact sums, and derived again when read.
 */
final class OutcomeCodec {
  private OutcomeCodec() {}

  static void write(CodedOutputStream out, Outcome outcome) throws IOException {
    out.writeSInt32NoTag(outcome.matchedRows().orElse(-1));
    if (outcome.value() instanceof Moments moments) {
      out.writeStringNoTag("moments");
      out.writeUInt64NoTag(moments.count());
      CellCodec.write(out, moments.sums());
    } else if (outcome.value() instanceof GroupTable table) {
      out.writeStringNoTag("table");
      write(out, table);
    } else if (outcome.value() instanceof Fit fit) {
      out.writeStringNoTag("logistic");
      write(out, fit);
    } else {
      out.writeStringNoTag("matrix");
      CellCodec.write(out, outcome.as(Matrix.class));
    }
  }

  /** In place of an outcome: why the answers gave none. */
  static void write(CodedOutputStream out, CmpcException verdict) throws IOException {
    out.writeSInt32NoTag(-1);
    out.writeStringNoTag(
        verdict instanceof RefusedException
            ? "refused"
            : verdict instanceof BadInputException ? "bad input" : "incomplete");
    out.writeStringNoTag(String.valueOf(verdict.getMessage()));
  }

  /** Returns the outcome, or throws the verdict that was kept in its place. */
  static Outcome read(CodedInputStream in, JobSpec job) throws IOException {
    int matched = in.readSInt32();
    Object value =
        switch (in.readString()) {
          case "matrix" -> CellCodec.matrix(in);
          case "moments" -> moments(in, job);
          case "table" -> table(in);
          case "logistic" -> fit(in);
          case "refused" -> throw new RefusedException(in.readString());
          case "bad input" -> throw new BadInputException(in.readString());
          case "incomplete" -> throw new IncompleteException(in.readString());
          default -> throw new StreamCorruptedException(ResultFile.LATER);
        };
    return new Outcome(value, matched < 0 ? OptionalInt.empty() : OptionalInt.of(matched));
  }

  private static Moments moments(CodedInputStream in, JobSpec job) throws IOException {
    long rows = in.readUInt64();
    Terms terms = new Terms(job.inputs(), ((Task.Stats) job.task()).analysis());
    return new Moments(CellCodec.matrix(in), rows, terms);
  }

  private static void write(CodedOutputStream out, GroupTable table) throws IOException {
    CellCodec.write(out, table.by());
    CellCodec.write(out, table.columns());
    out.writeUInt32NoTag(table.cells().size());
    for (GroupTable.Cell cell : table.cells()) {
      writeWords(out, cell.group());
      out.writeBoolNoTag(cell.summary().isPresent());
      if (cell.summary().isPresent()) {
        GroupTable.Summary summary = cell.summary().get();
        out.writeUInt64NoTag(summary.count());
        writeNumbers(out, summary.sum());
        writeNumbers(out, summary.mean());
        writeNumbers(out, summary.sd());
      }
    }
  }

  private static GroupTable table(CodedInputStream in) throws IOException {
    List<String> by = CellCodec.words(in);
    List<String> columns = CellCodec.words(in);
    List<GroupTable.Cell> cells = new ArrayList<>();
    for (int left = in.readUInt32(); left > 0; left--) {
      Map<String, String> group = words(in);
      Optional<GroupTable.Summary> summary =
          in.readBool()
              ? Optional.of(
                  new GroupTable.Summary(in.readUInt64(), numbers(in), numbers(in), numbers(in)))
              : Optional.empty();
      cells.add(new GroupTable.Cell(group, summary));
    }
    return new GroupTable(by, columns, cells);
  }

  private static void write(CodedOutputStream out, Fit fit) throws IOException {
    writeNumbers(out, fit.coefficients());
    writeNumbers(out, fit.standardErrors());
    out.writeUInt64NoTag(fit.rows());
    out.writeUInt32NoTag(fit.iterations());
    out.writeBoolNoTag(fit.penalised());
    writeWords(out, fit.references());
    CellCodec.write(out, fit.event().stream().toList());
    CellCodec.write(out, fit.warnings());
  }

  private static Fit fit(CodedInputStream in) throws IOException {
    return new Fit(
        numbers(in),
        numbers(in),
        in.readUInt64(),
        in.readUInt32(),
        in.readBool(),
        words(in),
        CellCodec.words(in).stream().findFirst(),
        CellCodec.words(in));
  }

  private static void writeWords(CodedOutputStream out, Map<String, String> map)
      throws IOException {
    CellCodec.write(out, map.keySet());
    for (String word : map.values()) {
      out.writeStringNoTag(word);
    }
  }

  private static Map<String, String> words(CodedInputStream in) throws IOException {
    Map<String, String> map = new LinkedHashMap<>();
    for (String key : CellCodec.words(in)) {
      map.put(key, in.readString());
    }
    return Collections.unmodifiableMap(map);
  }

  private static void writeNumbers(CodedOutputStream out, Map<String, BigDecimal> map)
      throws IOException {
    CellCodec.write(out, map.keySet());
    for (BigDecimal number : map.values()) {
      CellCodec.write(out, number);
    }
  }

  private static Map<String, BigDecimal> numbers(CodedInputStream in) throws IOException {
    Map<String, BigDecimal> map = new LinkedHashMap<>();
    for (String key : CellCodec.words(in)) {
      map.put(key, CellCodec.number(in));
    }
    return Collections.unmodifiableMap(map);
  }
}
