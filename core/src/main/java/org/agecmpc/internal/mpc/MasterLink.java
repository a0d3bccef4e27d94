package org.agecmpc.internal.mpc;

import java.util.List;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.PartyId;

/**
 * Residues between the workers and the master. Masters of every release speak this, so its messages
 * are fixed for good: prime by prime, in blocks of 65,536 cells.
 */
final class MasterLink {
  private static final int BLOCK_CELLS = 1 << 16;

  private interface Step {
    void run(int prime, int first, Block block);
  }

  private MasterLink() {}

  private static void forEachBlock(Residues value, Step step) {
    Block block = new Block();
    for (int prime = 0; prime < value.cells.length; prime++) {
      for (int first = 0; first < value.size(); first += BLOCK_CELLS) {
        step.run(prime, first, block.resize(Math.min(BLOCK_CELLS, value.size() - first), 1));
      }
    }
  }

  /**
   * Each share goes under a fresh sharing of zero, so the master learns nothing else of the
   * polynomial, however many rounds it runs.
   */
  static void reveal(Context context, Committee committee, Residues value) {
    forEachBlock(
        value,
        (prime, first, block) -> {
          Primes one = new Primes(committee, value.basis().part(prime, 1));
          int[][] lane = {block.cells()};
          int count = block.size();
          one.terms(committee.seats(), new int[][] {value.cells[prime]}, first, lane, count);
          new Wire(committee, one, count).addZero(lane, count);
          Field field = value.basis().field(prime);
          Arithmetic.scale(
              field, field.inverse(one.weight(0, committee.seats())), lane[0], 0, count);
          context.send(PartyId.MASTER, block);
        });
  }

  /** The master's side of {@link #reveal}. */
  static Residues revealed(Context master, Basis basis, int rows, int columns) {
    Residues value = new Residues(basis, Degree.PUBLIC, Bound.NONE, rows, columns);
    int[] members = master.members();
    forEachBlock(
        value,
        (prime, first, block) -> {
          Field field = basis.field(prime);
          int[] weights = basis.weights(prime, members);
          for (int seat = 0; seat < members.length; seat++) {
            master.receive(PartyId.worker(members[seat]), field, block);
            Arithmetic.addScaled(
                field, weights[seat], block.cells(), 0, value.cells[prime], first, block.size());
          }
        });
    return value;
  }

  /** The master shares a value of its own. Any z workers learn only its shape. */
  static void share(Context master, Residues value) {
    int[] members = master.members();
    Draws draws = master.entropy().ownDraws();
    forEachBlock(
        value,
        (prime, first, block) -> {
          System.arraycopy(value.cells[prime], first, block.cells(), 0, block.size());
          List<Block> dealt = value.basis().deal(prime, block, members, draws);
          for (int seat = 0; seat < members.length; seat++) {
            master.send(PartyId.worker(members[seat]), dealt.get(seat));
          }
        });
  }

  /** A worker's side of {@link #share}. */
  static Residues shared(Context context, Basis basis, int rows, int columns) {
    Residues value = new Residues(basis, Degree.SINGLE, Bound.NONE, rows, columns);
    forEachBlock(
        value,
        (prime, first, block) -> {
          context.receive(PartyId.MASTER, basis.field(prime), block);
          System.arraycopy(block.cells(), 0, value.cells[prime], first, block.size());
        });
    return value;
  }
}
