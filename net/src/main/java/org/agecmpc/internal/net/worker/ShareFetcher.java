package org.agecmpc.internal.net.worker;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.agecmpc.internal.coded.protocol.Coding;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Restoring;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.ledger.Upload;
import org.agecmpc.internal.net.spool.JobDirectory;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.spool.PartWriter;
import org.agecmpc.internal.net.transport.BlockPacker;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.wire.RestoreRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.jspecify.annotations.Nullable;

/** Gets this worker's shares of one upload back from its holders, and streams them to disk. */
record ShareFetcher(Identity identity, Links links, Shelf shelf, Upload upload) {

  /**
   * What the other workers of the upload say.
   *
   * @param holders those that have its shares
   * @param failures of those that did not say
   */
  record Census(List<Member> holders, List<Failure> failures) {}

  static Restoring protocol(Contract contract, List<Integer> holders, int lost) {
    Plan plan = contract.plan();
    Coding coding = plan.sharings().get(0).coding();
    return new Restoring(
        new Basis(plan.code().table().z(), plan.points()),
        Arrays.stream(coding.exponents()).sorted().boxed().toList(),
        holders,
        lost,
        coding.shareRows(),
        coding.shareColumns(),
        contract.protocol().keys());
  }

  private RestoreRequest.Builder request() {
    return RestoreRequest.newBuilder()
        .setDataset(upload.publication().dataset())
        .setPublication(upload.id())
        .setCommit(upload.commit());
  }

  Census census() {
    List<Member> peers =
        identity.cluster().workers().stream()
            .filter(
                peer ->
                    upload.publication().workers().contains(peer.name())
                        && peer.index() != identity.self().index())
            .toList();
    Set<Member> holders = new HashSet<>();
    List<Failure> failures =
        PeerCalls.make(
            links,
            peers,
            WorkerGrpc.getRestoreMethod(),
            peer -> request().build(),
            identity.cluster().patience(),
            (peer, reply) -> {
              if (reply.getAccepted()) {
                holders.add(peer);
              }
              return Optional.empty();
            });
    failures.forEach(failure -> holders.remove(failure.worker()));
    return new Census(List.copyOf(holders), failures);
  }

  /**
   * Restores the shares from z + 1 holders, or st + z of a coded matrix. With more, all of {@link
   * #sets} must give the same, which they do not if one holder has wrong shares or lies. Returns
   * whether the shares were kept.
   *
   * @throws RestoreContext.FailedException if a holder fails
   */
  boolean fetch(List<Member> holders) throws IOException {
    Contract contract = Contract.of(upload.publication().job(), identity.cluster());
    List<List<Member>> sets =
        sets(holders, upload.publication().restorers()).stream()
            .map(set -> completed(contract, set, holders))
            .toList();
    Part part = Part.restored(contract);
    JobDirectory draft = shelf.draft(upload, part.diskBytes());
    try {
      draft.create(contract);
      byte[] digest;
      try (PartWriter writer = draft.write(part)) {
        digest = receive(contract, sets.get(0), writer);
        writer.finish();
      }
      for (List<Member> other : sets.subList(1, sets.size())) {
        if (!MessageDigest.isEqual(digest, receive(contract, other, null))) {
          return false;
        }
      }
      draft.commitRestored(part, upload.commit());
      shelf.install(upload, draft);
      return true;
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    } finally {
      if (Files.exists(draft.path())) {
        draft.delete();
      }
    }
  }

  /** A code's exponents have gaps, so a rare set of its points does not determine it. Any N do. */
  private List<Member> completed(Contract contract, List<Member> set, List<Member> holders) {
    List<Member> more = new ArrayList<>(set);
    for (Member holder : holders) {
      if (!more.contains(holder)
          && !protocol(
                  contract,
                  more.stream().map(Member::index).sorted().toList(),
                  identity.self().index())
              .isPossible()) {
        more.add(holder);
      }
    }
    return more;
  }

  /**
   * Sets of so many holders, such that each holder is missing from one if there are more. A holder
   * that was in all of them could add the same error to each.
   */
  static <T> List<List<T>> sets(List<T> holders, int needed) {
    int count = holders.size();
    if (count == needed) {
      return List.of(holders);
    }
    List<List<T>> sets = new ArrayList<>();
    for (int first = 0; first < count; first += count - needed) {
      sets.add(
          IntStream.range(first, first + needed).mapToObj(k -> holders.get(k % count)).toList());
    }
    return sets;
  }

  /** Runs the protocol once, with new masks, and returns the digest of the shares. */
  private byte[] receive(Contract contract, List<Member> holders, @Nullable PartWriter writer) {
    List<Integer> numbers = holders.stream().map(Member::index).sorted().toList();
    Output output = new Output(writer);
    try (RestoreContext context =
        new RestoreContext(
            identity, links, request().setNonce(Texts.freshId()).addAllHolders(numbers).build())) {
      protocol(contract, numbers, identity.self().index()).take(context, output);
    }
    return output.digest.digest();
  }

  private static final class Output implements Restoring.Sink {
    final MessageDigest digest = Texts.sha256();

    private final BlockPacker packer = new BlockPacker();
    private final @Nullable PartWriter writer;

    Output(@Nullable PartWriter writer) {
      this.writer = writer;
    }

    @Override
    public void residues(Block rows) {
      add(packer.pack(rows));
    }

    @Override
    public void keys(byte[] shares, int length) {
      add(UnsafeByteOperations.unsafeWrap(shares, 0, length));
    }

    private void add(ByteString bytes) {
      digest.update(bytes.asReadOnlyByteBuffer());
      try {
        if (writer != null) {
          writer.write(bytes);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
