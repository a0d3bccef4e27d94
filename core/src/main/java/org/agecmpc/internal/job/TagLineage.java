package org.agecmpc.internal.job;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.relation.Merge;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.sql.TablePlan;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.plain.KeyDigest;

/**
 * All that the tags of a tree depend on: which rows reach each step that opens some, in which
 * order, and where their keys come from. Filters and projections keep all rows in place, so two
 * trees that differ only in those can use the same tags.
 *
 * @param versions those of the plan's tables
 */
record TagLineage(TablePlan plan, List<String> versions) {

  /** The name under which some workers keep their notes of the tags. */
  String name(int[] members) {
    return "tags "
        + digest(
            WholeShareProtocol.REVISION,
            Arrays.toString(members),
            plan.query().summary().tagged().stream().map(this::rows).toList());
  }

  private String rows(Relation node) {
    List<String> inputs = node.inputs().stream().map(this::rows).toList();
    if (node instanceof Relation.Scan scan) {
      return digest("scan", versions.get(plan.reads().get(scan.input()).table()));
    } else if (node instanceof Relation.Project || node instanceof Relation.Filter) {
      return inputs.get(0);
    } else if (node instanceof Relation.Union) {
      return digest("union", inputs);
    } else if (node instanceof Relation.Tagged tagged) {
      return digest(
          "tags", inputs, key(tagged.input(), tagged.request().key()), tagged.request().domain());
    } else if (node instanceof Relation.KeyJoin join) {
      Merge merge = join.merge();
      return digest(
          "join",
          inputs,
          merge.kind(),
          key(join.left(), merge.leftKey()),
          key(join.right(), merge.rightKey()));
    } else if (node instanceof Relation.PerKey fold) {
      return digest(
          "fold",
          inputs,
          key(fold.input(), fold.key()),
          fold.folding().copies(),
          fold.folding().keyless());
    }
    throw unknown(node);
  }

  /** The way from an attribute down to the stored keys. */
  private String key(Relation node, int attribute) {
    if (node instanceof Relation.Scan scan) {
      long before =
          scan.schema().attributes().stream()
              .limit(attribute)
              .filter(Attribute.KEY::equals)
              .count();
      return "key " + plan.reads().get(scan.input()).keys().get((int) before);
    } else if (node instanceof Relation.Project project) {
      return key(project.input(), ((Scalar.Cell) project.outputs().get(attribute)).index());
    } else if (node instanceof Relation.Filter || node instanceof Relation.Tagged) {
      return key(node.inputs().get(0), attribute);
    } else if (node instanceof Relation.Union) {
      return node.inputs().stream().map(input -> key(input, attribute)).toList().toString();
    } else if (node instanceof Relation.KeyJoin join) {
      int left = join.left().schema().attributes().size();
      int mark = join.merge().kind() == Merge.Kind.PAIRS_AND_REST ? 1 : 0;
      return attribute < left
          ? "left " + key(join.left(), attribute)
          : "right " + key(join.right(), attribute - left - mark);
    } else if (node instanceof Relation.PerKey fold) {
      return key(fold.input(), fold.key());
    }
    throw unknown(node);
  }

  private static IllegalStateException unknown(Relation node) {
    return new IllegalStateException(
        "no tags are opened above a " + node.getClass().getSimpleName());
  }

  private static String digest(Object... parts) {
    MessageDigest digest = KeyDigest.sha256();
    return HexFormat.of()
        .formatHex(digest.digest(Arrays.toString(parts).getBytes(StandardCharsets.UTF_8)));
  }
}
