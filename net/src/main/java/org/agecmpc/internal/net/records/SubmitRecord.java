package org.agecmpc.internal.net.records;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Texts;

/**
 * An owner's record, with one line for each submit or publish. The line is on disk before any share
 * leaves, as "unfinished", and only that word is replaced afterwards. So a process that is killed
 * half-way has left its line too.
 */
public final class SubmitRecord {
  private static final String UNFINISHED = "unfinished";

  private final RecordFile file;
  private final boolean required;

  private SubmitRecord(Path file, boolean required) {
    this.file = new RecordFile(file);
    this.required = required;
  }

  /** The default record, beside a party's key. If it cannot be written, a submit only warns. */
  public static SubmitRecord beside(Path keyFile, String party) {
    return new SubmitRecord(keyFile.resolveSibling(party + ".submits.jsonl"), false);
  }

  /** A record that the owner asked for. If it cannot be written, nothing is sent. */
  public static SubmitRecord at(Path file) {
    return new SubmitRecord(file, true);
  }

  /** Refuses a required record that cannot be written, so that no table is read in vain. */
  public void check() {
    if (required) {
      try {
        file.open(StandardOpenOption.APPEND).close();
      } catch (IOException e) {
        throw refusal(e);
      }
    }
  }

  /**
   * Runs an upload, and records it whatever becomes of it.
   *
   * @param agreement settles the plan, and so the workers that the line names
   */
  public <T> T around(
      Contract proposed,
      Supplier<Contract> agreement,
      int input,
      InputDigest digest,
      Consumer<String> warn,
      Supplier<T> upload) {
    Contract agreed;
    try {
      agreed = agreement.get();
    } catch (CmpcException failure) {
      return around(
          proposed,
          input,
          digest,
          warn,
          () -> {
            throw failure;
          });
    }
    return around(agreed, input, digest, warn, upload);
  }

  /** The same for a contract whose plan is settled, as a publication's is. */
  public <T> T around(
      Contract contract, int input, InputDigest digest, Consumer<String> warn, Supplier<T> upload) {
    byte[] line;
    long end;
    try {
      line = RecordFile.line(contract, json -> write(json, contract, input, digest));
      end = file.append(line, true);
    } catch (IOException e) {
      if (required) {
        throw refusal(e);
      }
      warn.accept(
          "this upload is not recorded, since "
              + cannotWrite(e)
              + "; choose another file with --record FILE, or Party.withRecord");
      return upload.get();
    }
    String outcome = "failed";
    try {
      T result = upload.get();
      outcome = "submitted";
      return result;
    } finally {
      finish(line, end, outcome, warn);
    }
  }

  private void finish(byte[] line, long end, String outcome, Consumer<String> warn) {
    String tail = outcome + '"' + " ".repeat(UNFINISHED.length() - outcome.length()) + "}\n";
    try {
      file.amend(line, end, tail.getBytes(StandardCharsets.US_ASCII));
    } catch (IOException e) {
      warn.accept("the record still calls this upload unfinished, since " + cannotWrite(e));
    }
  }

  private static void write(JsonGenerator json, Contract contract, int input, InputDigest digest)
      throws IOException {
    JobInput submitted = contract.job().inputs().get(input);
    json.writeStringField("party", submitted.source());
    json.writeStringField("input", submitted.name());
    Publication publication = contract.job().publication().orElse(null);
    if (publication != null) {
      json.writeStringField("dataset", publication.dataset());
      json.writeBooleanField("append", publication.append());
    }
    json.writeStringField("file", digest.file());
    json.writeStringField("sha256", digest.sha256());
    json.writeStringField("digestOf", digest.kind().name().toLowerCase(Locale.ROOT));
    json.writeArrayFieldStart("workers");
    for (Member worker : contract.workers()) {
      json.writeStartObject();
      json.writeStringField("name", worker.name());
      json.writeStringField("address", String.valueOf(worker.address()));
      json.writeStringField("operator", worker.operator());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeStringField("master", contract.master());
    json.writeStringField("jobText", contract.job().text());
    json.writeStringField("outcome", UNFINISHED);
  }

  private BadInputException refusal(IOException failure) {
    return new BadInputException(
        "nothing was sent, since the record "
            + cannotWrite(failure)
            + "; name a file in a folder that you may write",
        failure);
  }

  private String cannotWrite(IOException failure) {
    return file.path() + " cannot be written: " + Texts.reason(failure);
  }
}
