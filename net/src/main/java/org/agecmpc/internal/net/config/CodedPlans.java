package org.agecmpc.internal.net.config;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Base64;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.StoringProtocol;
import org.agecmpc.internal.job.planning.Sites;
import org.agecmpc.internal.job.planning.Tuning;
import org.agecmpc.internal.matrix.StoredModel;
import org.agecmpc.internal.net.wire.StoredPlan;

/**
 * The plans of coded data sets. A publication's text holds its plan, and every party that reads it
 * proves it.
 */
final class CodedPlans {
  /** A proof may take long, and each query needs the code again. */
  private static final Cache<List<Object>, Code> PROVED =
      CacheBuilder.newBuilder().maximumSize(64).softValues().build();

  private CodedPlans() {}

  static StoredPlan choose(DatasetFile file, int rows, Code code, Sites sites) {
    return PlanFormat.write(Tuning.plan(one -> upload(file, rows, one).plan(), code, sites));
  }

  private static Protocol upload(DatasetFile file, int rows, Code code) {
    return StoringProtocol.ofModel(file.schema(), rows, code, file.coding().orElseThrow().room());
  }

  /**
   * Returns the upload under a plan that anybody may have written.
   *
   * @throws RefusedException with the reason, if the plan is unsafe or not the file's
   */
  static Protocol prove(DatasetFile file, int rows, int z, int workers, StoredPlan plan) {
    if (rows > StoredModel.MAX_ROWS) {
      throw new BadInputException(
          "%s: a coded matrix has at most %s rows, not %s; lower rows, cut the matrix into several, or leave out s and t"
              .formatted(file.file(), StoredModel.MAX_ROWS, rows));
    }
    CodeSettings settings = file.coding().orElseThrow();
    List<Object> key = List.of(plan, settings, z, file.spares(), workers);
    Code code = PROVED.getIfPresent(key);
    if (code == null) {
      code = settings.prove(PlanFormat.read(plan, workers), z, file.spares());
      PROVED.put(key, code);
    }
    Protocol protocol = upload(file, rows, code);
    PlanFormat.require(
        code.workers() == workers
            && protocol.plan().surplusPrimes() == 0
            && PlanFormat.write(protocol.plan()).equals(plan),
        "its plan has other workers, primes or uploads than its matrix takes");
    return protocol;
  }

  static String text(StoredPlan plan) {
    return Base64.getEncoder().encodeToString(plan.toByteArray());
  }

  static StoredPlan read(String text) {
    try {
      return StoredPlan.parseFrom(Base64.getDecoder().decode(text));
    } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
      throw new BadInputException("the plan in the publication cannot be read", e);
    }
  }
}
