package org.agecmpc.cli.demo;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Made-up people, of whom each owner knows some, in an order of its own. */
final class ExampleTables {
  static final List<String> OWNERS = List.of("clinic", "gym", "insurer");
  static final String RULE = "claims = 200 + 12 age + 30 bmi + 400 smoker - 8 visits + noise";

  private static final int PEOPLE = 500;

  private ExampleTables() {}

  /** What an owner writes below its schema. Only the insurer wants to see each table first. */
  static String policy(String owner) {
    return """

        [policy]
        allow = [%s"fits"]
        with = ["%s"]
        """
        .formatted(
            owner.equals("insurer") ? "" : "\"tables\", ",
            String.join("\", \"", OWNERS.stream().filter(other -> !other.equals(owner)).toList()));
  }

  /** The lines of each owner's CSV file, in the order of {@link #OWNERS}. */
  static List<List<String>> lines() {
    Random random = new Random(1);
    List<List<String>> tables = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int person = 0; person < PEOPLE; person++) {
      int age = 20 + random.nextInt(60);
      int tenths = 185 + random.nextInt(150);
      int visits = random.nextInt(80);
      boolean smokes = random.nextInt(4) == 0;
      int claims =
          200 + 12 * age + 3 * tenths + (smokes ? 400 : 0) - 8 * visits + random.nextInt(201) - 100;
      List<String> cells =
          List.of(
              age + "," + BigDecimal.valueOf(tenths, 1) + (smokes ? ",yes" : ",no"),
              "" + visits,
              "" + claims);
      for (int owner = 0; owner < tables.size(); owner++) {
        if (random.nextInt(5) > 0) {
          tables.get(owner).add("P" + (1000 + person) + "," + cells.get(owner));
        }
      }
    }
    List<String> headers = List.of("id,age,bmi,smoker", "id,visits", "id,claims");
    for (int owner = 0; owner < tables.size(); owner++) {
      Collections.shuffle(tables.get(owner), random);
      tables.get(owner).add(0, headers.get(owner));
    }
    return tables;
  }
}
