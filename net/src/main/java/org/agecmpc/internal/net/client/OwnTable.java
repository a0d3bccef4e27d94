package org.agecmpc.internal.net.client;

import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.dataset.OwnRows;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Texts;

/**
 * A table that an analyst brings to a query. Workers keep it for a while under a name that only its
 * fingerprint and the analyst's key give, so the same command finds it again after an approval.
 *
 * @param schema its name and its sources are not read
 * @param fingerprint differs whenever the rows do; it never leaves the analyst
 */
public record OwnTable(DatasetSchema schema, OwnRows rows, String fingerprint) {

  /** Its file, beside a data set whose z and spares it takes. */
  DatasetFile file(Identity analyst, Publication beside) {
    String options = "z = " + beside.z() + "\nspares = " + beside.file().spares() + "\n";
    String all =
        Texts.digest(List.of("cmpc own table", fingerprint, options + described("own", analyst)));
    String name =
        "~"
            + Hashing.hmacSha256(analyst.key().getEncoded())
                .hashString(all, StandardCharsets.UTF_8)
                .toString()
                .substring(0, 32);
    return new DatasetFile("your table", options + described(name, analyst));
  }

  private String described(String name, Identity analyst) {
    return DatasetFile.of(
            "your table",
            new DatasetSchema(
                name,
                List.of(analyst.self().name()),
                schema.rows(),
                schema.padded(),
                schema.keys(),
                schema.columns()))
        .description();
  }

  @Override
  public String toString() {
    return "OwnTable[redacted]";
  }
}
