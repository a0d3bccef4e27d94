package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.dataset.HeldDataset;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.KeyShares;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.ledger.Upload;
import org.agecmpc.internal.net.spool.JobDirectory;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.spool.Shares;

/** The shares of one upload of a data set, in the directory that its job had. Thread-safe. */
record ShelvedUpload(JobDirectory directory, Contract contract, Shares shares) {

  /** Opens a directory, whose pages are checked as they are read. */
  static ShelvedUpload open(JobDirectory directory, Upload upload, Membership cluster)
      throws IOException {
    Contract contract = Contract.following(upload.publication().job(), cluster, directory.plan());
    Shares shares = directory.open(contract, 0);
    if (shares == null || !shares.digest().equals(upload.commit())) {
      throw new StreamCorruptedException("its shares are not those that were published");
    }
    return new ShelvedUpload(directory, contract, shares);
  }

  long diskBytes() {
    return shares.parts().stream().mapToLong(Part::diskBytes).sum();
  }

  Basis basis() {
    return new Basis(contract.plan().code().table().z(), contract.plan().points());
  }

  /** Its shares for a round, which tell of any damage that they meet. */
  HeldDataset.Upload read(Damage.Reading onDamage) {
    Plan plan = contract.plan();
    Sharing sharing = plan.sharings().get(0);
    int columns = sharing.coding().shareColumns();
    List<Integer> primes = basis().fields().stream().map(Field::prime).toList();
    StoredShares cells =
        StoredShares.of(
            sharing.coding().shareRows(),
            columns,
            (field, first, rows, into) ->
                Damage.reading(
                    onDamage,
                    () ->
                        shares.read(
                            plan.prime(primes.indexOf(field.prime())),
                            sharing,
                            first,
                            Block.over(into, rows, columns),
                            new byte[plan.format(sharing).mostBytes(rows)])));
    List<KeyShares> keys =
        IntStream.range(0, contract.protocol().keys())
            .<KeyShares>mapToObj(
                key ->
                    (first, rows, into) ->
                        Damage.reading(onDamage, () -> shares.readKeys(key, first, rows, into)))
            .toList();
    return new HeldDataset.Upload(cells, keys);
  }
}
