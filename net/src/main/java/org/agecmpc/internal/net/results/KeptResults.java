package org.agecmpc.internal.net.results;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.internal.disk.Directories;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.OwnerOnly;
import org.agecmpc.internal.net.config.Texts;

/**
 * A master's directory with the latest result of each job file. A file is named after the job's
 * text and not its id, so that it is still found after a key was renewed.
 */
public final class KeptResults {
  /** How to ask for a kept result, in each front end. */
  public static final String HOW = "collect --kept (kept=True in Python, Party.kept in Java)";

  private static final String ELSEWHERE =
      "--keep-in DIR (keep_in= in Python, Party.withKeptResults in Java)";

  /** After this long, a collect is likelier to be meant for new submits than to be a retry. */
  private static final Duration OWED_FOR = Duration.ofDays(1);

  private static final int NAME_LENGTH = 40;

  private final Path directory;
  private final boolean required;

  private KeptResults(Path directory, boolean required) {
    this.directory = directory;
    this.required = required;
  }

  /** The default directory, beside the master's key. If it cannot be written, a collect warns. */
  public static KeptResults beside(Path keyFile, String party) {
    return new KeptResults(keyFile.resolveSibling(party + ".results"), false);
  }

  /** A directory that the master asked for. If it cannot be written, nothing is collected. */
  public static KeptResults in(Path directory) {
    return new KeptResults(directory, true);
  }

  /** Refuses a required directory that cannot be written, before the workers are asked. */
  public void check() {
    if (required) {
      try {
        create();
        Files.delete(Files.createTempFile(directory, ".", ".draft"));
      } catch (IOException e) {
        throw new BadInputException(
            "nothing was collected, since " + cannotWrite(e) + "; name one that you may write", e);
      }
    }
  }

  /**
   * Keeps a finding durably, and returns whether that worked.
   *
   * @param owed whether it has yet to be written somewhere, until {@link #settle}
   */
  public boolean keep(JobFile job, Finding finding, boolean owed, Consumer<String> warn) {
    return keep(job, owed, warn, file -> file.write(finding));
  }

  /** Keeps why the answers gave no result, which also retires the job file's earlier one. */
  public void keep(JobFile job, Finding.Stamp stamp, CmpcException verdict, Consumer<String> warn) {
    keep(job, false, warn, file -> file.write(stamp, verdict));
  }

  /** Notes durably that a check of these uploads has failed, so that none gets a second one. */
  public void spend(JobFile job, List<String> commits, Consumer<String> warn) {
    try {
      create();
      for (String commit : commits) {
        Files.write(spent(job, commit), new byte[0]);
      }
      Directories.sync(directory);
    } catch (IOException e) {
      warn.accept(
          "warning: "
              + cannotWrite(e)
              + "; do not collect this job again before every source has"
              + " submitted again, or the workers get a second guess at its checksums");
    }
  }

  /** Whether a check has failed with any of these uploads. */
  public boolean isSpent(JobFile job, List<String> commits) {
    return commits.stream().anyMatch(commit -> Files.exists(spent(job, commit)));
  }

  private Path spent(JobFile job, String commit) {
    return named(job, "-" + Texts.digest(List.of(commit)).substring(0, 32) + ".spent");
  }

  private interface Writing {
    void to(ResultFile file) throws IOException;
  }

  private boolean keep(JobFile job, boolean owed, Consumer<String> warn, Writing writing) {
    try {
      create();
      Files.deleteIfExists(debt(job));
      writing.to(file(job));
      if (owed) {
        Files.write(debt(job), new byte[0]);
      }
      return true;
    } catch (IOException e) {
      warn.accept(
          "warning: the result is not kept, since "
              + cannotWrite(e)
              + "; next time, choose another directory with "
              + ELSEWHERE);
      retire(job, warn);
      return false;
    }
  }

  /** An earlier result of the job file must not pass for the one that could not be kept. */
  private void retire(JobFile job, Consumer<String> warn) {
    Path earlier = file(job).path();
    try {
      if (Files.exists(earlier)) {
        Files.delete(earlier);
        Directories.sync(directory);
      }
    } catch (IOException e) {
      warn.accept("warning: " + earlier + " may hold an earlier result of this job; delete it");
    }
  }

  private void create() throws IOException {
    if (!Files.isDirectory(directory)) {
      Files.createDirectories(directory, OwnerOnly.attributes(directory, "rwx------"));
      Directories.syncNameOf(directory);
    }
  }

  /** When this very job was last collected, if its result is still here. */
  public Optional<Instant> collected(Contract contract) {
    try {
      return Optional.of(file(contract.job()).stamp())
          .filter(stamp -> stamp.jobId().equals(contract.id()))
          .map(Finding.Stamp::time);
    } catch (IOException none) {
      return Optional.empty();
    }
  }

  /** Whether a recent collect kept this job's result, and then failed to write it. */
  public boolean isOwed(Contract contract) {
    return Files.exists(debt(contract.job()))
        && collected(contract)
            .filter(time -> time.plus(OWED_FOR).isAfter(Instant.now()))
            .isPresent();
  }

  /** Notes that the result was written, or is no longer wanted. */
  public void settle(JobFile job, Consumer<String> warn) {
    try {
      if (Files.exists(debt(job)) && Files.deleteIfExists(debt(job))) {
        Directories.sync(directory);
      }
    } catch (IOException e) {
      warn.accept("warning: the next collect may repeat this result, since " + cannotWrite(e));
    }
  }

  /** Returns what was last found for a job file, or throws why that collect found nothing. */
  public Finding read(Contract contract, Consumer<String> say) {
    JobFile job = contract.job();
    ResultFile file = file(job);
    try {
      Finding.Stamp stamp = file.stamp();
      say.accept("this is what was collected at " + stamp.time() + ", from " + file.path());
      if (!stamp.jobId().equals(contract.id())) {
        say.accept("warning: that was with another cluster file, whose members or keys differ");
      }
      return file.read(contract);
    } catch (NoSuchFileException e) {
      throw new BadInputException(
          directory
              + " keeps no result of job "
              + Texts.quote(job.name())
              + " with these settings; collect it first, use the job file as it was then, or name the"
              + " directory with "
              + ELSEWHERE,
          e);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot read the kept result " + file.path() + ": " + Texts.reason(e), e);
    }
  }

  private ResultFile file(JobFile job) {
    return new ResultFile(named(job, ".result"));
  }

  private Path debt(JobFile job) {
    return named(job, ".unwritten");
  }

  private Path named(JobFile job, String suffix) {
    String name = job.name().replaceAll("[^A-Za-z0-9_-]", "_");
    return directory.resolve(
        name.substring(0, Math.min(name.length(), NAME_LENGTH))
            + "-"
            + Texts.digest(List.of(job.text())).substring(0, 32)
            + suffix);
  }

  private String cannotWrite(IOException failure) {
    return directory + " cannot be written: " + Texts.reason(failure);
  }
}
