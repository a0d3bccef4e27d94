package org.agecmpc.internal.net.config;

import java.util.ArrayList;
import java.util.List;

/** What an owner should know before it publishes under a file. */
public final class PublishCautions {

  private PublishCautions() {}

  /** What the other parties will see. */
  public static String whatIsPublic(DatasetFile file) {
    return "every party can read the schema and the policy in "
        + file.file()
        + (file.schema().padded()
            ? "; the cells, their gaps and the number of rows stay secret"
            : ", and the number of rows unless pad = true; the cells and their gaps stay secret");
  }

  public static List<String> of(DatasetFile file, Membership cluster) {
    Policy policy = file.policy();
    List<String> warnings = new ArrayList<>();
    if (file.z().orElse(1) == 0) {
      warnings.add("with z = 0 nothing is private");
    }
    if (!policy.allow().isEmpty()) {
      warnings.add(
          "allow holds only against accidents: a determined analyst can read cells by two aggregates"
              + " that differ in one person, and the ledger shows it only afterwards. Unless a"
              + " contract binds the analysts, leave it out and approve each query");
    }
    if (!policy.expressions().isEmpty() && policy.queries().isEmpty()) {
      warnings.add(
          "the listed expressions may be asked without end, and enough answers can give your matrix"
              + " away; limit them with queries");
    }
    List<String> masters = cluster.masters().stream().map(Member::name).toList();
    for (String analyst :
        policy.analysts().stream().filter(one -> !masters.contains(one)).toList()) {
      warnings.add(
          "analysts has %s, who is no master in %s and cannot ask until added; the masters are %s"
              .formatted(analyst, cluster.file(), String.join(", ", masters)));
    }
    List<String> absent =
        file.schema().sources().stream().filter(source -> !cluster.hasSource(source)).toList();
    if (!absent.isEmpty()) {
      warnings.add(
          "sources has %s, which %s does not list as such; queries wait for the rows of every source"
              .formatted(String.join(", ", absent), cluster.file()));
    }
    return warnings;
  }
}
