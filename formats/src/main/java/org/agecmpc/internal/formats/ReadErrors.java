package org.agecmpc.internal.formats;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;

/** The wording that the errors of all formats share. */
public final class ReadErrors {
  private static final int QUOTED_LENGTH = 40;
  private static final int LISTED_NAMES = 20;

  private ReadErrors() {}

  /** Quotes text from a file, shortened, and without characters that would drive a terminal. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < Math.min(text.length(), QUOTED_LENGTH); i++) {
      quoted.append(Character.isISOControl(text.charAt(i)) ? ' ' : text.charAt(i));
    }
    return quoted.append(text.length() > QUOTED_LENGTH ? "...\"" : "\"").toString();
  }

  public static String list(List<String> names) {
    List<String> shown = new ArrayList<>();
    for (String name : names.subList(0, Math.min(names.size(), LISTED_NAMES))) {
      shown.add(quote(name));
    }
    return String.join(", ", shown) + (names.size() > LISTED_NAMES ? ", ..." : "");
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  public static String reason(Exception failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason =
        failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
    return reason == null ? "it ends too early or is damaged" : reason;
  }

  public static BadInputException unreadable(String file, IOException failure) {
    return new BadInputException("cannot read " + file + ": " + reason(failure), failure);
  }

  public static BadInputException noRows(String file) {
    return new BadInputException(file + " is empty: it has no rows of numbers");
  }
}
