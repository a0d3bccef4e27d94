package org.agecmpc.internal.net.transport;

import io.grpc.Metadata;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.direct.DirectRules;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.agecmpc.internal.net.wire.VoteRequest;

/** The sizes and the headers that both ends of a call keep to. */
public final class CallRules {
  public static final int MAX_MESSAGE_BYTES = 4 << 20;

  /** The header that holds the digest of the caller's cluster file. */
  public static final Metadata.Key<String> CLUSTER =
      Metadata.Key.of("cmpc-cluster", Metadata.ASCII_STRING_MARSHALLER);

  /**
   * The header that holds the digest of its workers alone. Earlier releases know only the other.
   */
  public static final Metadata.Key<String> WORKERS =
      Metadata.Key.of("cmpc-workers", Metadata.ASCII_STRING_MARSHALLER);

  private static final int LONG_TEXT = 1000;

  private CallRules() {}

  /** Whether a caller has the same workers. A direct upload has one header, for either digest. */
  public static boolean agree(Membership cluster, Metadata headers) {
    String first = headers.get(CLUSTER);
    return cluster.digest().equals(first)
        || cluster
            .workersDigest()
            .equals(headers.containsKey(WORKERS) ? headers.get(WORKERS) : first);
  }

  /** Whether a request holds a long job's text. That is public, so its compressed size may show. */
  static boolean isWorthCompressing(Object request) {
    JobRef job =
        request instanceof JobRef ref
            ? ref
            : request instanceof VoteRequest vote
                ? vote.getJob()
                : request instanceof UploadRequest upload
                    ? upload.getHeader().getJob()
                    : JobRef.getDefaultInstance();
    return job.getText().length() > LONG_TEXT;
  }

  static DirectRules direct(Membership cluster) {
    return new DirectRules(
        CLUSTER, MAX_MESSAGE_BYTES, window(cluster), cluster.patience().plusSeconds(60));
  }

  /** The length of a message that leaves room in the window for the next. */
  public static int longMessageBytes(Membership cluster) {
    return Math.min(window(cluster) / 2, MAX_MESSAGE_BYTES / 4 * 3);
  }

  /**
   * A stream's flow-control window. A party's streams together keep about 8 MiB in flight, which
   * fills 1 Gbit/s at 50 ms. These buffers lie outside the heap, but share its limit.
   */
  public static int window(Membership cluster) {
    long all = Math.min(8 << 20, Runtime.getRuntime().maxMemory() / 64);
    return (int) Math.max(64 << 10, all / cluster.workers().size());
  }
}
