package org.agecmpc.internal.net.transport;

import io.grpc.Status;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import java.net.ConnectException;
import java.net.MalformedURLException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Address;
import org.agecmpc.internal.net.config.Member;
import org.jspecify.annotations.Nullable;

/** Why one worker is of no use for now, with the way out. */
public record Failure(Member worker, Kind kind, String reason) {
  /** From the least to the most serious. Only the first is worth a retry. */
  public enum Kind {
    PASSING,
    BAD_INPUT,
    REFUSED
  }

  public static Failure passing(Member worker, String reason) {
    return new Failure(worker, Kind.PASSING, reason);
  }

  public boolean isLasting() {
    return kind != Kind.PASSING;
  }

  public static Failure silent(Member worker, Duration silence) {
    return passing(
        worker,
        "silent for "
            + Math.max(1, silence.toSeconds())
            + " s; it is frozen or cut off, or a firewall drops the connection");
  }

  static Failure dialledAgain(Member worker) {
    return passing(worker, "its connection went silent, and was dialled again");
  }

  /** The status that carries a worker's exception to its caller, where {@link #of} reads it. */
  static Status status(CmpcException failure) {
    Status status =
        failure instanceof BadInputException
            ? Status.INVALID_ARGUMENT
            : failure instanceof RefusedException ? Status.PERMISSION_DENIED : Status.ABORTED;
    return status.withDescription(failure.getMessage());
  }

  static Failure of(Member worker, Status status, @Nullable Address proxy) {
    String said = Objects.requireNonNullElse(status.getDescription(), status.getCode().toString());
    return switch (status.getCode()) {
      case INVALID_ARGUMENT, RESOURCE_EXHAUSTED -> new Failure(worker, Kind.BAD_INPUT, said);
      case PERMISSION_DENIED, UNAUTHENTICATED -> new Failure(worker, Kind.REFUSED, said);
      case UNIMPLEMENTED ->
          new Failure(worker, Kind.REFUSED, "it does not know this call; use one version of cmpc");
      case ABORTED -> passing(worker, said);
      default -> ofTransport(worker, status.getCause(), said, proxy);
    };
  }

  private static Failure ofTransport(
      Member worker, @Nullable Throwable first, String said, @Nullable Address proxy) {
    String reason = "the connection was lost (" + said.lines().findFirst().orElse("") + ")";
    for (Throwable cause = first; cause != null; cause = cause.getCause()) {
      if (cause instanceof CertificateException) {
        return new Failure(worker, Kind.REFUSED, String.valueOf(cause.getMessage()));
      } else if (cause instanceof MalformedURLException) {
        return new Failure(worker, Kind.BAD_INPUT, String.valueOf(cause.getMessage()));
      } else if (proxy != null
          && (cause instanceof ConnectException || cause instanceof UnknownHostException)) {
        return passing(worker, ofProxy(proxy, cause));
      } else if (cause instanceof UnknownHostException) {
        reason = "the host name is unknown; correct its address in the cluster file";
      } else if (cause instanceof ConnectException) {
        boolean closed = String.valueOf(cause.getMessage()).contains("refused");
        reason =
            (closed ? "connection refused" : "it cannot be reached")
                + "; start it with cmpc worker, or check its address and the firewall";
      } else if (cause instanceof SslHandshakeTimeoutException) {
        reason = "the TLS handshake timed out; on a slow link, raise patience in the cluster file";
      } else if (cause instanceof SSLException) {
        reason = "the TLS handshake failed; check that a cmpc worker listens there";
      }
    }
    return passing(worker, reason);
  }

  private static String ofProxy(Address proxy, Throwable cause) {
    Matcher status =
        Pattern.compile("status: (\\d{3})").matcher(String.valueOf(cause.getMessage()));
    String what =
        !status.find()
            ? " cannot be reached, or does not answer; check the proxy settings"
            : status.group(1).equals("407")
                ? " wants another login (407); give it as http://USER:PASSWORD@HOST:PORT"
                : " answered "
                    + status.group(1)
                    + "; check that the worker runs, and that the proxy allows its port";
    return "the proxy "
        + proxy
        + what
        + ", or exempt this host with no_proxy or http.nonProxyHosts";
  }

  /** One exception for several failures, of the most serious kind, with one line for each cause. */
  public static CmpcException summarise(String headline, Collection<Failure> failures) {
    Kind worst = Kind.PASSING;
    for (Failure failure : failures) {
      worst = failure.kind.compareTo(worst) > 0 ? failure.kind : worst;
    }
    String message = headline + lines(failures);
    return switch (worst) {
      case PASSING -> new IncompleteException(message);
      case BAD_INPUT -> new BadInputException(message);
      case REFUSED -> new RefusedException(message);
    };
  }

  /** An indented line for each cause, with the workers that have it. */
  public static String lines(Collection<Failure> failures) {
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    for (Failure failure : failures) {
      byReason
          .computeIfAbsent(failure.reason, key -> new ArrayList<>())
          .add(failure.worker.toString());
    }
    StringBuilder text = new StringBuilder();
    byReason.forEach((reason, who) -> text.append("\n  " + String.join(", ", who) + ": " + reason));
    return text.toString();
  }

  @Override
  public String toString() {
    return worker + ": " + reason;
  }
}
