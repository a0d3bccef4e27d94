package org.agecmpc.internal.spark;

import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivateKey;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Membership;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkFiles;

/** How an executor comes by the source's private key. */
public sealed interface ExecutorKey extends Serializable {
  static ExecutorKey at(Path file) {
    return new AtPath(file.toAbsolutePath().toString());
  }

  static ExecutorKey sent(Identity identity) {
    return new InTask(identity.key());
  }

  /** On the driver, before any task holds this: refuses settings that would give the key away. */
  default void requireSafe(SparkConf settings) {}

  /** On an executor: whether the key lies where others on its machine may read it. */
  default boolean isExposed() {
    return false;
  }

  Identity identity(Membership cluster, String name);

  /** In a file that the owner has put on every executor, or else has given to {@code --files}. */
  record AtPath(String path) implements ExecutorKey {
    @Override
    public boolean isExposed() {
      return !Files.exists(Path.of(path));
    }

    @Override
    public Identity identity(Membership cluster, String name) {
      Path same = Path.of(path);
      Path file = isExposed() ? Path.of(SparkFiles.get("" + same.getFileName())) : same;
      if (!Files.exists(file)) {
        throw new BadInputException(
            "an executor has no key at "
                + path
                + "; mount it there on every executor, or have the driver send it encrypted, with"
                + " --send-key or withKeySentToExecutors()");
      }
      return Identity.read(cluster, name, file);
    }
  }

  /** Inside the tasks, which Spark sends over its own connections and may spill to its disks. */
  record InTask(PrivateKey key) implements ExecutorKey {
    @Override
    public void requireSafe(SparkConf settings) {
      boolean inTransit =
          settings.getBoolean("spark.authenticate", false)
              && (settings.getBoolean("spark.network.crypto.enabled", false)
                  || settings.getBoolean("spark.ssl.rpc.enabled", false));
      if (!inTransit || !settings.getBoolean("spark.io.encryption.enabled", false)) {
        throw new RefusedException(
            "Spark would carry the private key unencrypted; set spark.authenticate,"
                + " spark.network.crypto.enabled (or spark.ssl.rpc.enabled) and"
                + " spark.io.encryption.enabled to true, or mount the key on every executor");
      }
    }

    @Override
    public Identity identity(Membership cluster, String name) {
      return new Identity(cluster, cluster.named(name), key);
    }

    @Override
    public String toString() {
      return "InTask[redacted]";
    }
  }
}
