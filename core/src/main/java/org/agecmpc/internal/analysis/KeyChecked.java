package org.agecmpc.internal.analysis;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.KeyDigest;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.SharedAnalysis;
import org.agecmpc.internal.shamir.Shares;

/**
 * Runs an analysis only if all owners have the same keys in the same order. Each appends its {@link
 * KeyDigest} to its table, a limb to a row. Workers and master learn whether the digests agree.
 *
 * @param mismatch what the master says if they do not
 */
public record KeyChecked<R>(SharedAnalysis<R> analysis, String mismatch)
    implements SharedAnalysis<R> {
  public KeyChecked {
    if (analysis.uploads().size() < 2) {
      throw new BadInputException("checking keys needs at least two private inputs");
    }
  }

  @Override
  public BigInteger range() {
    return analysis.range();
  }

  @Override
  public List<Declaration> uploads() {
    return analysis.uploads().stream()
        .map(
            own ->
                new Declaration(
                    own.name(),
                    own.rows() + KeyDigest.LIMBS,
                    own.columns(),
                    own.columnNames(),
                    own.presence(),
                    own.categories()))
        .toList();
  }

  @Override
  public Secret prepare(int input, Secret table) {
    Secret prepared = analysis.prepare(input, table);
    Declaration shape = analysis.uploads().get(input);
    int width = shape.columns().size();
    return new Secret() {
      @Override
      public void residues(Field field, int firstRow, int rows, int[] into) {
        int own = Math.max(0, Math.min(rows, shape.rows() - firstRow));
        if (own > 0) {
          prepared.residues(field, firstRow, own, into);
        }
        Arrays.fill(into, own * width, rows * width, 0);
        for (int row = own; row < rows; row++) {
          into[row * width] = field.reduce(keys().limb(firstRow + row - shape.rows()));
        }
      }

      @Override
      public KeyDigest keys() {
        return table.keys();
      }
    };
  }

  @Override
  public void work(Shamir shamir, List<Secret> shares, OptionalInt joinedRows) {
    shamir.context().begin("checking keys");
    Shares first = digest(shamir, shares, 0);
    List<Shares> differences = new ArrayList<>();
    for (int input = 1; input < shares.size(); input++) {
      differences.add(digest(shamir, shares, input).minus(first));
    }
    Shares differ = Verdicts.any(shamir, Shares.concat(differences));
    Verdicts.release(shamir, differ, differ.columns(0, 0));
    if (!Verdicts.open(shamir, differ).get(0)) {
      analysis.work(shamir, shares, joinedRows);
    }
  }

  private Shares digest(Shamir shamir, List<Secret> shares, int input) {
    Declaration shape = analysis.uploads().get(input);
    int width = shape.columns().size();
    return Shares.read(shamir.basis(), shares.get(input), shape.rows(), KeyDigest.LIMBS, width)
        .columns(0, 1);
  }

  @Override
  public long workerMemory(int primes) {
    return analysis.workerMemory(primes);
  }

  @Override
  public R lead(ShamirMaster master, OptionalInt joinedRows) {
    if (Verdicts.receive(master, 1, 0).passed().get(0)) {
      throw new RefusedException(mismatch);
    }
    return analysis.lead(master, joinedRows);
  }
}
