package org.agecmpc.cli.demo;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Made-up people, of whom each owner knows some, in an order of its own. */
final class ExampleTables {
  static final List<String> OWNERS = List.of("clinic", "gym", "insurer");
  static final String RULE = "claims = 200 + 12 age + 30 bmi - 8 visits + noise";

  static final String JOB =
      """
      version = 3
      name = "claims"
      stats = "regress"
      target = "claims"
      join = "id"

      [inputs.clinic]
      source = "clinic"
      rows = 500
      columns = ["age", "bmi"]
      bound = [120, 100]
      decimals = [0, 1]

      [inputs.gym]
      source = "gym"
      rows = 500
      columns = ["visits"]
      bound = 366

      [inputs.insurer]
      source = "insurer"
      rows = 500
      columns = ["claims"]
      bound = 10000
      """;

  private static final int PEOPLE = 500;

  private ExampleTables() {}

  /** The lines of each owner's CSV file, in the order of {@link #OWNERS}. */
  static List<List<String>> lines() {
    Random random = new Random(1);
    List<List<String>> tables = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int person = 0; person < PEOPLE; person++) {
      int age = 20 + random.nextInt(60);
      int tenths = 185 + random.nextInt(150);
      int visits = random.nextInt(80);
      int claims = 200 + 12 * age + 3 * tenths - 8 * visits + random.nextInt(201) - 100;
      List<String> cells =
          List.of(age + "," + BigDecimal.valueOf(tenths, 1), "" + visits, "" + claims);
      for (int owner = 0; owner < tables.size(); owner++) {
        if (random.nextInt(5) > 0) {
          tables.get(owner).add("P" + (1000 + person) + "," + cells.get(owner));
        }
      }
    }
    List<String> headers = List.of("id,age,bmi", "id,visits", "id,claims");
    for (int owner = 0; owner < tables.size(); owner++) {
      Collections.shuffle(tables.get(owner), random);
      tables.get(owner).add(0, headers.get(owner));
    }
    return tables;
  }
}
