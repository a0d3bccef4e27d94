package org.agecmpc.internal.message;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.jspecify.annotations.Nullable;

/** How the users of one front end write each {@link Setting}. */
@FunctionalInterface
public interface Wording {
  /** Leaves the mentions to a front end further out. */
  Wording NEUTRAL =
      (setting, value) -> Optional.of(value == null ? "" + setting : setting.to(value));

  /** Returns what the user writes, or nothing if this front end lacks the setting. */
  Optional<String> spell(Setting setting, @Nullable String value);

  /** Returns what "pass" becomes before this setting. */
  default String verb(Setting setting) {
    return "pass";
  }

  /** Words each mention. Of a setting that is lacking, "with" and the mention are left out. */
  default String apply(String message) {
    if (message.indexOf('`') < 0) {
      return message;
    }
    return Pattern.compile("(pass | with )?`([a-z-]+)(?: = ([^`]*))?`")
        .matcher(message)
        .replaceAll(mention -> Matcher.quoteReplacement(word(mention)));
  }

  private String word(MatchResult mention) {
    Setting setting =
        Arrays.stream(Setting.values())
            .filter(known -> known.word().equals(mention.group(2)))
            .findFirst()
            .orElse(null);
    if (setting == null) {
      return mention.group();
    }
    String lead = Objects.requireNonNullElse(mention.group(1), "");
    return spell(setting, mention.group(3))
        .map(words -> (lead.equals("pass ") ? verb(setting) + " " : lead) + words)
        .orElse(lead.equals(" with ") ? "" : mention.group());
  }

  /** Returns what the call does, and words its failure. */
  default <T> T call(Supplier<T> call) {
    try {
      return call.get();
    } catch (CmpcException failure) {
      throw worded(failure);
    }
  }

  /** Runs the call, and words its failure. */
  default void run(Runnable call) {
    try {
      call.run();
    } catch (CmpcException failure) {
      throw worded(failure);
    }
  }

  private CmpcException worded(CmpcException failure) {
    String message = apply(String.valueOf(failure.getMessage()));
    if (message.equals(failure.getMessage())) {
      return failure;
    }
    Throwable cause = failure.getCause();
    CmpcException worded =
        failure instanceof BadInputException
            ? new BadInputException(message, cause)
            : failure instanceof IncompleteException
                ? new IncompleteException(message, cause)
                : new RefusedException(message, cause);
    worded.setStackTrace(failure.getStackTrace());
    Arrays.stream(failure.getSuppressed()).forEach(worded::addSuppressed);
    return worded;
  }
}
