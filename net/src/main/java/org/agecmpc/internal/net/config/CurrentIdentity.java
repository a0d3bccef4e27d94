package org.agecmpc.internal.net.config;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.jspecify.annotations.Nullable;

/**
 * A running worker's key and cluster, as its files last validly gave them. Thread-safe.
 *
 * <p>Sources, masters, certificates and addresses may change between two calls of {@link #get}, so
 * keep a party's name and not its {@link Member}. The workers' names, order and operators never do.
 */
public final class CurrentIdentity implements Supplier<Identity> {
  private final @Nullable PartyFiles files;
  private final Consumer<String> log;
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();

  /**
   * One reading of the files. It does not change once it is {@link #last}.
   *
   * @param seen what each file held: its text, or why it could not be read
   * @param sources those of the files that hold a source's certificate, with its name
   */
  private record Reading(Map<Path, String> seen, Map<Path, String> sources) {
    /** Compares contents, since a copy may keep a file's size and time. */
    boolean stands(Predicate<String> sourceMatters) {
      return !seen.isEmpty()
          && seen.entrySet().stream()
              .filter(
                  file ->
                      !sources.containsKey(file.getKey())
                          || sourceMatters.test(sources.get(file.getKey())))
              .allMatch(file -> look(file.getKey()).equals(file.getValue()));
    }

    String read(Path file) {
      try {
        String text = Texts.read(file);
        seen.put(file, text);
        return text;
      } catch (BadInputException e) {
        seen.put(file, String.valueOf(e.getMessage()));
        throw e;
      }
    }
  }

  private volatile Reading last = new Reading(Map.of(), Map.of());
  private volatile Identity identity;

  private CurrentIdentity(Identity identity, @Nullable PartyFiles files, Consumer<String> log) {
    this.identity = identity;
    this.files = files;
    this.log = log;
  }

  /** One that never changes. */
  public static CurrentIdentity fixed(Identity identity) {
    return new CurrentIdentity(identity, null, line -> {});
  }

  /** One that {@link #refresh} brings up to date, and that logs each change, taken or not. */
  public static CurrentIdentity following(Identity first, PartyFiles files, Consumer<String> log) {
    return new CurrentIdentity(first, files, log);
  }

  /** Never blocks. */
  @Override
  public Identity get() {
    return identity;
  }

  /** Runs an action after each change, on the thread that noticed it. */
  public void onChange(Runnable listener) {
    listeners.add(listener);
  }

  /** Looks at the files, and takes what has changed. Hold no lock that a listener needs. */
  public void refresh() {
    refresh(source -> true);
  }

  /** The same without a look at other sources' certificates, of which a fleet has a thousand. */
  public void refreshFor(Member caller) {
    refresh(caller.name()::equals);
  }

  /** Only a change takes the lock, so a stranger's look at all files holds up no member's call. */
  private void refresh(Predicate<String> sourceMatters) {
    if (files == null || last.stands(sourceMatters)) {
      return;
    }
    synchronized (this) {
      if (!last.stands(sourceMatters)) {
        Reading reading = new Reading(new HashMap<>(), new HashMap<>());
        take(files, reading);
        last = reading;
      }
    }
  }

  private void take(PartyFiles files, Reading reading) {
    Identity next;
    try {
      Membership cluster = Membership.read(files.cluster(), reading::read);
      ClusterChange.requireSameWorkers(identity.cluster(), cluster);
      String key = reading.read(files.key());
      next = Identity.parse(cluster, identity.self().name(), key, files.key().toString());
      for (Map.Entry<String, String> file : cluster.certificateFiles().entrySet()) {
        if (cluster.hasSource(file.getKey())) {
          reading.sources.put(files.cluster().resolveSibling(file.getValue()), file.getKey());
        }
      }
    } catch (CmpcException e) {
      log.accept("warning: keeping the parties and keys as they were, since " + e.getMessage());
      return;
    }
    if (!next.cluster().text().equals(identity.cluster().text())) {
      ClusterChange.describe(identity, next).forEach(log);
      identity = next;
      listeners.forEach(Runnable::run);
    }
  }

  private static String look(Path file) {
    try {
      return Texts.read(file);
    } catch (BadInputException e) {
      return String.valueOf(e.getMessage());
    }
  }
}
