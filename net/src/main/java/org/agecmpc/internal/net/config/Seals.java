package org.agecmpc.internal.net.config;

import com.google.protobuf.ByteString;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.wire.RoundRequest;

/**
 * Workers' signatures on the uploads that they have made final. A worker signs one version of a
 * job's inputs only, and answers only for a version that a quorum has signed. So a worker that
 * holds a replaced upload is of no use to the master. They name uploads, and do not bind a source
 * that deviates.
 */
public final class Seals {

  private Seals() {}

  /**
   * Whether a job's rounds need them. Even without spares, a commit may reach only some workers.
   */
  public static boolean areNeeded(Contract contract) {
    return Contract.storesPlan(contract.job())
        && !contract.job().isQuery()
        && !(contract.protocol() instanceof WholeShareProtocol);
  }

  /** Whether any two quorums share a worker beside the z that may sign anything. */
  public static boolean areConclusive(Code code, int quorum) {
    return 2 * quorum - code.workers() > code.table().z();
  }

  public static ByteString sign(PrivateKey key, Contract contract, List<String> commits) {
    try {
      Signature signature = algorithm(key);
      signature.initSign(key);
      signature.update(statement(contract, commits));
      return ByteString.copyFrom(signature.sign());
    } catch (GeneralSecurityException e) {
      throw new RefusedException("its key cannot sign; make a new one with cmpc keygen", e);
    }
  }

  public static boolean isValid(
      Member worker, Contract contract, List<String> commits, ByteString seal) {
    try {
      PublicKey key = worker.certificate().getPublicKey();
      Signature signature = algorithm(key);
      signature.initVerify(key);
      signature.update(statement(contract, commits));
      return signature.verify(seal.toByteArray());
    } catch (GeneralSecurityException malformed) {
      return false;
    }
  }

  /**
   * Refuses a round that needs seals, unless a quorum has signed its uploads.
   *
   * @param cluster with the keys that count now
   */
  public static void requireQuorum(Membership cluster, Contract contract, RoundRequest round) {
    if (!areNeeded(contract)) {
      return;
    }
    long signed =
        cluster.workers().stream()
            .limit(contract.workers().size())
            .filter(worker -> round.containsSeals(worker.index()))
            .filter(
                worker ->
                    isValid(
                        worker,
                        contract,
                        round.getCommitsList(),
                        round.getSealsOrThrow(worker.index())))
            .count();
    if (signed < contract.quorum()) {
      throw new RefusedException(
          "only "
              + signed
              + " workers have signed that the round's uploads are final, and it takes "
              + contract.quorum()
              + "; check that all parties have the same cluster file and release");
    }
  }

  /** TLS 1.3 signs nothing that starts like this, so the same key can serve both. */
  private static byte[] statement(Contract contract, List<String> commits) {
    List<String> items =
        new ArrayList<>(
            List.of(
                contract.id(),
                PlanFormat.digest(Objects.requireNonNull(contract.agreed()).getPlan())));
    items.addAll(commits);
    return ("cmpc seal 1 " + Texts.digest(items)).getBytes(StandardCharsets.US_ASCII);
  }

  private static Signature algorithm(Key key) throws GeneralSecurityException {
    return Signature.getInstance(
        switch (key.getAlgorithm()) {
          case "EC" -> "SHA256withECDSA";
          case "RSA" -> "SHA256withRSA";
          default -> key.getAlgorithm();
        });
  }
}
