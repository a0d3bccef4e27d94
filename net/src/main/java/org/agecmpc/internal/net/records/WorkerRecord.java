package org.agecmpc.internal.net.records;

import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.function.Consumer;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Texts;
import org.jspecify.annotations.Nullable;

/**
 * A worker's record of who did what to which job. It lies beside the jobs' directories, and so
 * outlives them. A line that cannot be written is logged, and stops no job.
 */
public final class WorkerRecord {
  /** What happened to a job. */
  public enum Event {
    UPLOADED,
    /** The master began a round, which may or may not have reached its end. */
    COLLECTED,
    DISCARDED,
    REPLACED,
    EXPIRED
  }

  private final RecordFile file;
  private final Consumer<String> log;

  public WorkerRecord(Path dataDirectory, Consumer<String> log) {
    this.file = new RecordFile(dataDirectory.resolve("record.jsonl"));
    this.log = log;
  }

  /** Creates the file, so that an operator hears at the start if that is not possible. */
  public void create() {
    try {
      file.open(StandardOpenOption.APPEND).close();
    } catch (IOException e) {
      warn(e);
    }
  }

  /**
   * Adds a line.
   *
   * @param party who caused it, unless time did
   * @param input the name of what was uploaded
   */
  public void add(Event event, Contract contract, @Nullable String party, @Nullable String input) {
    try {
      RecordFile.Fields fields =
          json -> {
            json.writeStringField("event", event.name().toLowerCase(Locale.ROOT));
            json.writeStringField("party", party);
            json.writeStringField("input", input);
          };
      file.append(RecordFile.line(contract, fields), false);
    } catch (IOException e) {
      warn(e);
    }
  }

  private void warn(IOException failure) {
    log.accept("warning: cannot write the record " + file.path() + ": " + Texts.reason(failure));
  }
}
