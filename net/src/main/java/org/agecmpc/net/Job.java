package org.agecmpc.net;

import java.nio.file.Path;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.JobWording;

/**
 * A job file: what to compute, from whose inputs, and how privately. Each party holds its own copy.
 */
public final class Job {
  final JobFile file;

  private Job(JobFile file) {
    this.file = file;
  }

  /** Reads a job file. */
  public static Job read(Path file) {
    return new Job(JobWording.ALONE.call(() -> JobFile.read(file)));
  }

  /** Parses the text of a job file. */
  public static Job parse(String toml) {
    return new Job(JobWording.ALONE.call(() -> new JobFile("the job", toml)));
  }

  /** Returns the job's name. */
  public String name() {
    return file.name();
  }

  /** Returns the job file in canonical form, which is equal for files with the same meaning. */
  @Override
  public String toString() {
    return file.text();
  }
}
