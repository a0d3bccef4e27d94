package org.agecmpc.internal.net.config;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.Category;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.ReadRules.LevelsAs;
import org.agecmpc.internal.table.plain.SameLevels;

/**
 * Where a job has cells read otherwise than its parties may think. These follow from the job file
 * alone, so the master may hear them. What the cells themselves show stays with their owner.
 */
public final class ReadingCautions {
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\.?\\d[\\d.]*");

  private ReadingCautions() {}

  /** For a party that does not see the cells. */
  public static List<String> of(JobFile job) {
    return Stream.concat(
            ofLevels(job).stream(), job.inputs().stream().flatMap(one -> ofGaps(one).stream()))
        .toList();
  }

  /** Those that an owner's own table does not show better. */
  public static List<String> ofLevels(JobFile job) {
    List<String> found = new ArrayList<>(job.warnings());
    for (JobInput input : job.inputs()) {
      ReadRules rules = input.reading().rules();
      for (Category category : input.declared().categories()) {
        String place = "the job's column " + Texts.quote(category.name()) + ": ";
        LevelsAs levelsAs = rules.levelsAs().getOrDefault(category.name(), LevelsAs.USUAL);
        SameLevels.warnings(category.name(), category.levels(), levelsAs)
            .forEach(cause -> found.add(place + cause));
        for (String level : category.levels()) {
          if (rules.isMissing(level)) {
            found.add(
                "%sin a file, the level %s stands for no value; to keep its rows, list only the words that do in the job file's \"na\""
                    .formatted(place, Texts.quote(level)));
          }
        }
      }
    }
    return found.stream().distinct().toList();
  }

  private static List<String> ofGaps(JobInput input) {
    List<String> found = new ArrayList<>();
    ReadRules rules = input.reading().rules();
    List<String> numbers =
        rules.missingWords().stream().filter(NUMBER.asMatchPredicate()).sorted().toList();
    if (!numbers.isEmpty() && input.declared().sourceColumns().size() > 1) {
      found.add(
          "%s reads %s as no value in every column; for one column, a job file of version 3 has na-in.COLUMN"
              .formatted(input.name(), String.join(" and ", numbers)));
    }
    if (rules.statistics() && rules.missing() == ReadRules.Missing.ZERO) {
      found.add(
          "%s takes each missing cell for a measured 0, which distorts statistics; unless that is what the cells mean, pass %s"
              .formatted(input.name(), Setting.MISSING.to("drop")));
    }
    return found;
  }
}
