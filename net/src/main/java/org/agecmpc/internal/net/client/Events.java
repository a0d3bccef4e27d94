package org.agecmpc.internal.net.client;

/** Hears how a submit or a collect is going, on the caller's thread. */
public interface Events {
  /** Something that a user should know, such as whom the job waits for. */
  void note(String line);

  /** How much of the current upload or round is done, from 0 to 1. */
  default void progress(double fraction) {}
}
