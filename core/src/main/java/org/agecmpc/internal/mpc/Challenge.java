package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.PartyId;

/**
 * Public random integers that neither the master nor any z workers can foresee. Each worker tells
 * everybody a fresh seed, and the SHA-256 of all of them is the seed of the integers.
 */
public final class Challenge {

  /** The integers are uniform from minus this up to it. */
  public static final BigInteger MOST = BigInteger.ONE.shiftLeft(Long.SIZE - 1);

  private Challenge() {}

  /** A worker's side. */
  public static Residues draw(Evaluator evaluator, Basis in, int rows) {
    Committee committee = evaluator.committee;
    byte[][] seeds = new byte[committee.size()][KeyStream.SEED_BYTES];
    byte[] own = committee.entropy().freshSeed();
    seeds[committee.self()] = own;
    evaluator.tellNoise(own);
    for (int steps = 1; steps < committee.size(); steps++) {
      committee.send(committee.ahead(steps), own, own.length);
    }
    for (int steps = 1; steps < committee.size(); steps++) {
      committee.receive(committee.ahead(steps), seeds[committee.ahead(steps)], own.length);
    }
    return expand(seeds, in, rows);
  }

  /** The master's side. */
  public static Residues receive(MasterSide master, Basis in, int rows) {
    int[] members = master.context().members();
    byte[][] seeds = new byte[members.length][KeyStream.SEED_BYTES];
    for (int seat = 0; seat < members.length; seat++) {
      master.context().receive(PartyId.worker(members[seat]), seeds[seat], KeyStream.SEED_BYTES);
    }
    return expand(seeds, in, rows);
  }

  /** The bytes that all workers send to one party each. */
  public static long bytes(Traffic traffic) {
    return traffic.workers() * KeyStream.SEED_BYTES;
  }

  private static Residues expand(byte[][] seeds, Basis in, int rows) {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
    Arrays.stream(seeds).forEach(digest::update);
    ByteBuffer stream = ByteBuffer.allocate(rows * Long.BYTES);
    KeyStream.of(digest.digest()).bytes(0, 0, stream.array(), 0, stream.capacity());
    BigInteger[] values = new BigInteger[rows];
    Arrays.setAll(values, row -> BigInteger.valueOf(stream.getLong(row * Long.BYTES)));
    return Residues.of(in, rows, 1, values).within(MOST);
  }
}
