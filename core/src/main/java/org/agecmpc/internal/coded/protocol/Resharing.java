package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.jspecify.annotations.Nullable;

/**
 * One worker's exchanges in one round: it sends Gₙ(αₙ′) to each receiver n′, and adds up what it
 * gets. The first piece for a seeded receiver is a seed, which stands for all the later ones.
 */
final class Resharing {
  private final Context context;
  private final int self;
  private final Map<Integer, byte[]> ownSeeds = new HashMap<>();
  private final Set<Integer> told = new HashSet<>();
  private final Map<Integer, KeyStream> theirSeeds = new HashMap<>();
  private final Masking masking;
  private final Polynomial polynomial = new Polynomial();
  private final Block piece = new Block();

  Resharing(Context context) {
    this.context = context;
    this.self = context.self().index();
    Entropy entropy = context.entropy();
    this.masking =
        new Masking(entropy.expand(entropy.freshSeed()), worker -> entropy.expand(seedFor(worker)));
  }

  private byte[] seedFor(int receiver) {
    return ownSeeds.computeIfAbsent(receiver, unused -> context.entropy().freshSeed());
  }

  /** One sharing's exchange for one prime. */
  final class Route {
    private final Worker worker;
    private final Prime prime;
    private final Sharing sharing;
    private final Round round;
    private final int[] receivers;
    private final int[] seeded;
    private final @Nullable Seeding seeding;
    private final BitSet seedsMe = new BitSet();

    Route(Worker worker, Prime prime, Sharing sharing, Round round) {
      this.worker = worker;
      this.prime = prime;
      this.sharing = sharing;
      this.round = round;
      SeedChoice choice = prime.plan().seeds();
      receivers = prime.plan().receivers(sharing, round.members());
      seeded = choice.ofReshare(sharing, self, receivers);
      seeding = seeded.length == 0 ? null : prime.seeding(sharing, seeded).orElseThrow();
      boolean receives = Arrays.binarySearch(receivers, self) >= 0;
      for (int sender : receives ? round.members() : new int[0]) {
        int[] theirs = choice.ofReshare(sharing, sender, receivers);
        seedsMe.set(sender, Arrays.binarySearch(theirs, self) >= 0);
      }
    }

    /** Sends this worker's pieces of some rows. */
    void deal(int firstRow, int rows) {
      context.flush();
      worker.reshare(sharing, round, masking, seeding, firstRow, rows, polynomial);
      for (int receiver : receivers) {
        if (Arrays.binarySearch(seeded, receiver) >= 0) {
          if (told.add(receiver)) {
            context.send(PartyId.worker(receiver), seedFor(receiver), KeyStream.SEED_BYTES);
          }
        } else if (receiver != self) {
          context.offer(PartyId.worker(receiver), out -> polynomial.evaluate(receiver, out));
        }
      }
    }

    /** Adds every member's piece of the rows that were just dealt. */
    void collect(int firstRow, int rows, Inbox inbox) {
      for (int sender : round.members()) {
        piece.resize(rows, sharing.coding().shareColumns());
        if (sender == self) {
          polynomial.evaluate(self, piece);
        } else if (seedsMe.get(sender)) {
          Streams.expand(seedFrom(sender), prime, sharing, firstRow, piece);
        } else {
          context.receive(PartyId.worker(sender), prime.field(), piece);
        }
        inbox.addFromWorker(sender, piece);
      }
    }
  }

  private KeyStream seedFrom(int sender) {
    KeyStream known = theirSeeds.get(sender);
    if (known == null) {
      byte[] seed = new byte[KeyStream.SEED_BYTES];
      context.receive(PartyId.worker(sender), seed, seed.length);
      known = context.entropy().expand(seed);
      theirSeeds.put(sender, known);
    }
    return known;
  }
}
