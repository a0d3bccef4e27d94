package org.agecmpc.internal.net.config;

import java.util.ArrayList;
import java.util.List;

/** What an owner should know before it publishes under a file. */
public final class PublishCautions {

  private static final int MANY_SOURCES = 10;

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
    if (policy.epsilon().isPresent()) {
      warnings.add(
          "epsilon does not hide the file's rows, bounds, levels, gaps and rows-per-value, which describe reads off the data, so choose them without looking at single people; and a query without noise that you approve is outside it");
      if (file.schema().sources().size() > 1
          && !file.schema().keys().isEmpty()
          && policy.rowsPerKey().isEmpty()) {
        warnings.add(
            "a person may be in every upload, so the noise grows with their number; set rows-per-key to limit it");
      }
      if (!policy.allow().contains(Policy.Kind.TABLES)) {
        warnings.add(
            "allow does not list \"tables\", so even a query with noise awaits your approval");
      }
      if (policy.allow().contains(Policy.Kind.FITS) || !policy.expressions().isEmpty()) {
        warnings.add(
            "fits and expressions cannot carry noise, so with epsilon each awaits your approval");
      }
    } else if (!policy.allow().isEmpty()) {
      warnings.add(
          "allow holds only against accidents: a determined analyst can read cells by two aggregates"
              + " that differ in one person, and the ledger shows it only afterwards. Unless a"
              + " contract binds the analysts, leave it out and approve each query");
    }
    if (!policy.expressions().isEmpty()
        && policy.queries().isPresent()
        && file.coding().isPresent()) {
      warnings.add(
          "enough answers give a model away, however it is stored: for X*W, as many rows as W has. queries lets askers have "
              + policy.queries().getAsInt()
              + " rows answered");
    } else if (policy.expressions().isEmpty() && file.coding().isPresent()) {
      warnings.add(
          "enough answers give a model away, however it is stored: for X*W, as many rows as W has. The policy lists no expressions, so each query awaits your approval");
    } else if (!policy.expressions().isEmpty() && policy.queries().isEmpty()) {
      warnings.add(
          "the listed expressions may be asked without end, and enough answers can give your "
              + (file.coding().isPresent() ? "model" : "matrix")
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
          "sources has %s, which %s does not list as such, so they cannot publish until added"
              .formatted(Names.some(absent), cluster.file()));
    }
    int sources = file.schema().sources().size();
    if (sources > 1 && file.minSources() == 1) {
      warnings.add(
          "with min-sources = 1 a query may use your rows alone, and two results may differ by one upload of yours");
    }
    if (sources > MANY_SOURCES && policy.minSources().isEmpty()) {
      warnings.add(
          "without min-sources, rows are used only once all %s sources have new ones; set it in the policy of every source"
              .formatted(sources));
    }
    if (sources > MANY_SOURCES && policy.allow().isEmpty() && policy.expressions().isEmpty()) {
      warnings.add(
          "each query will need the approval of every one of up to %s sources; for devices that cannot give it, set allow, with analysts and min-sources"
              .formatted(sources));
    }
    return warnings;
  }
}
