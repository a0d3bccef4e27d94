package org.agecmpc.internal.net.client;

/** Hears how a submit or a collect is going, on the caller's thread. */
public interface Events {
  /** Something that a user should know, such as whom the job waits for. */
  void note(String line);

  /** The master has begun a stage of its protocol. */
  default void stage(String stage) {}

  /** How much of a stage of the upload or round is done, from 0 to 1. */
  default void progress(String stage, double fraction) {}
}
