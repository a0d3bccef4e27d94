package org.agecmpc.internal.query;

import java.util.Arrays;
import java.util.List;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.protocol.Master;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Verdicts;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.KeyDigest;
import org.agecmpc.internal.table.plain.Secret;

/**
 * Whether all owners have the same keys in the same order. Each appends its {@link KeyDigest} to
 * its table, a limb to a row. Workers and master learn whether the digests agree, and nothing else.
 */
final class KeyAgreement {
  private KeyAgreement() {}

  static Declaration declare(Declaration own) {
    return new Declaration(
        own.name(),
        own.rows() + KeyDigest.LIMBS,
        own.columns(),
        own.columnNames(),
        own.presence(),
        own.categories());
  }

  /** An owner's table, and then its digest. */
  static Secret append(Declaration shape, Secret table) {
    int width = shape.columns().size();
    return new Secret() {
      @Override
      public void residues(Field field, int firstRow, int rows, int[] into) {
        int own = Math.max(0, Math.min(rows, shape.rows() - firstRow));
        if (own > 0) {
          table.residues(field, firstRow, own, into);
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

  /** A worker's side. */
  static boolean holds(Evaluator evaluator, List<StoredShares> uploads) {
    evaluator.begin("checking keys");
    List<Residues> digests =
        uploads.stream()
            .map(
                upload ->
                    evaluator
                        .read(
                            upload,
                            evaluator.basis(),
                            upload.rows() - KeyDigest.LIMBS,
                            KeyDigest.LIMBS)
                        .select(0))
            .toList();
    Residues differences =
        Residues.concat(
            digests.stream().skip(1).map(digest -> digest.minus(digests.get(0))).toList());
    Residues differ = Verdicts.any(evaluator, differences);
    Verdicts.release(evaluator, differ, Fact.KEYS_AGREE);
    return !Verdicts.open(evaluator, differ, Fact.KEYS_AGREE).get(0);
  }

  /** The master's side. */
  static void require(MasterSide master) {
    if (Verdicts.receive(master, 1, 0).passed().get(0)) {
      throw new RefusedException(Master.KEYS_DIFFER);
    }
  }
}
