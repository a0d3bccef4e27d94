package org.agecmpc.cli.python;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;
import org.agecmpc.cli.text.Json;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.message.Wording;
import org.agecmpc.internal.net.client.AwaitedApproval;

/**
 * All that a command tells Python, as named parts in one pipe. The other end is {@code _reply.py}.
 * A part is sent as soon as it is known: a log can show whom the master waits for.
 *
 * <p>A part is its name and its content, each after its length in four bytes.
 */
public final class Reply {
  private static final String VERSION = "1";
  private static final Pattern WARNING =
      Pattern.compile("(?:(?:age-)?cmpc: )?(?:warning|WARNING): (.*)", Pattern.DOTALL);
  private static final DataOutputStream PIPE = open();

  private Reply() {}

  private static DataOutputStream open() {
    try {
      return new DataOutputStream(
          new BufferedOutputStream(new FileOutputStream(System.getProperty(PythonPipes.REPLY))));
    } catch (FileNotFoundException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Starts the reply, and returns the stream whose bytes are the result. */
  public static PrintStream begin() {
    send("version", VERSION);
    OutputStream parts =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            send("result", bytes, offset, length);
          }
        };
    return new PrintStream(parts, true, StandardCharsets.UTF_8);
  }

  /** Sends one of the command's messages, and its text once more if it is a warning. */
  public static void message(String message) {
    send("message", message);
    Matcher warning = WARNING.matcher(message);
    if (warning.matches()) {
      send("warning", warning.group(1));
    }
  }

  /** Says which statistic the result is, as a job file names it. */
  public static void statistic(String kind) {
    send("statistic", kind);
  }

  public static void report(String json) {
    send("report", json);
  }

  /** Sends the failure that ends the command. */
  public static void error(Exception failure, Wording wording) {
    if (failure.getCause() instanceof AwaitedApproval filed) {
      String message = wording.apply(String.valueOf(failure.getMessage()));
      send(
          "error",
          Json.write(
              Map.of(
                  "kind",
                  "filed",
                  "message",
                  message,
                  "id",
                  filed.id(),
                  "awaited",
                  filed.owners())));
    } else if (failure instanceof CmpcException) {
      String kind =
          failure instanceof BadInputException
              ? "bad input"
              : failure instanceof IncompleteException ? "incomplete" : "refused";
      error(kind, wording.apply(String.valueOf(failure.getMessage())));
    } else {
      StringWriter trace = new StringWriter();
      failure.printStackTrace(new PrintWriter(trace));
      error(
          "bug",
          "this is a bug; please report it with the trace below\n"
              + Visible.lines(trace.toString().replace("\t", "  ")));
    }
  }

  private static void error(String kind, String message) {
    send("error", Json.write(Map.of("kind", kind, "message", message)));
  }

  private static void send(String name, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    try {
      send(name, bytes, 0, bytes.length);
    } catch (IOException failure) {
      // Python has gone. Writing the result fails too, and the master has kept it.
    }
  }

  private static synchronized void send(String name, byte[] bytes, int offset, int length)
      throws IOException {
    PIPE.writeInt(name.length());
    PIPE.writeBytes(name);
    PIPE.writeInt(length);
    PIPE.write(bytes, offset, length);
    PIPE.flush();
  }
}
