package org.agecmpc.internal.query;

import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.internal.relation.Folding;
import org.agecmpc.internal.relation.InnerJoin;
import org.agecmpc.internal.relation.Merge;
import org.agecmpc.internal.relation.Projected;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.relation.TagBook;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.plain.Declaration;

/** A node that gives a table, which stays on shares. */
public sealed interface Relation {
  Schema schema();

  /** The nodes that it is made from. */
  List<? extends Relation> inputs();

  /** This node and all below it. */
  default Stream<Relation> all() {
    return Stream.concat(Stream.of(this), inputs().stream().flatMap(Relation::all));
  }

  /** Those of them that are of one kind. */
  default <T extends Relation> List<T> all(Class<T> kind) {
    return all().filter(kind::isInstance).map(kind::cast).toList();
  }

  /**
   * One owner's table.
   *
   * @param input its number in the job
   * @param upload how it is laid out: the mask, if it has one, and then the schema's columns
   * @param stored whether it is read from a data set, whose owners take no part
   */
  record Scan(int input, Declaration upload, Schema schema, boolean stored) implements Relation {
    /** A table that its owner uploads for this tree. */
    public Scan(int input, Declaration upload, Schema schema) {
      this(input, upload, schema, false);
    }

    @Override
    public List<Relation> inputs() {
      return List.of();
    }
  }

  /** The rows in which a condition holds. */
  record Filter(Relation input, Scalar condition) implements Relation {
    @Override
    public Schema schema() {
      return input.schema();
    }

    @Override
    public List<Relation> inputs() {
      return List.of(input);
    }
  }

  /** Other attributes of the same rows. */
  record Project(Relation input, List<Scalar> outputs) implements Relation {
    public Project {
      outputs = List.copyOf(outputs);
    }

    @Override
    public Schema schema() {
      return Projected.schema(input.schema(), outputs);
    }

    @Override
    public List<Relation> inputs() {
      return List.of(input);
    }
  }

  /**
   * Tables whose rows go together by position.
   *
   * @param checksKeys whether nothing is released unless all have the same keys in the same order
   */
  record Beside(List<Scan> inputs, boolean checksKeys) implements Relation {
    public Beside {
      inputs = List.copyOf(inputs);
    }

    @Override
    public Schema schema() {
      return Schema.beside(inputs.stream().map(Scan::schema).toList());
    }
  }

  /** The rows whose key every table has. */
  record Join(List<Scan> inputs, InnerJoin rules) implements Relation {
    public Join {
      inputs = List.copyOf(inputs);
    }

    @Override
    public Schema schema() {
      return Schema.beside(inputs.stream().map(Scan::schema).toList());
    }
  }

  /** Tables with the same schema, one below another. */
  record Union(List<? extends Relation> inputs) implements Relation {
    public Union {
      inputs = List.copyOf(inputs);
      if (inputs.stream().map(Relation::schema).distinct().count() != 1) {
        throw new IllegalArgumentException("the tables of a union need the same schema");
      }
    }

    @Override
    public Schema schema() {
      return inputs.get(0).schema();
    }
  }

  /** A table without a mask, shuffled and then put in the order of one key's open tags. */
  record Tagged(Relation input, TagBook.Request request) implements Relation {
    @Override
    public Schema schema() {
      return input.schema();
    }

    @Override
    public List<Relation> inputs() {
      return List.of(input);
    }
  }

  /**
   * A join of two tables that are in the order of tags of one domain, and so is the result.
   *
   * @param partners the most right rows for one left row
   * @param mostPairs the most rows that it pairs or gives
   */
  record KeyJoin(Relation left, Relation right, Merge merge, long partners, long mostPairs)
      implements Relation {
    @Override
    public Schema schema() {
      return merge.schema(left.schema(), right.schema());
    }

    @Override
    public List<Relation> inputs() {
      return List.of(left, right);
    }
  }

  /** A few rows for each key of a table that is in the order of its tags, and so is the result. */
  record PerKey(Relation input, int key, Folding folding) implements Relation {
    @Override
    public Schema schema() {
      return folding.schema();
    }

    @Override
    public List<Relation> inputs() {
      return List.of(input);
    }
  }
}
