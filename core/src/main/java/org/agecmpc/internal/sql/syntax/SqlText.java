package org.agecmpc.internal.sql.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * A query's text, read. Two are equal if they differ only in comments and spacing.
 *
 * @param select its places are those of the text as it was given
 * @param canonical the text on one line, without comments, which reads as the same query
 */
public record SqlText(Select select, String canonical) {
  /** Reads a query, or refuses it with the place of the first thing that is not supported. */
  public static SqlText parse(String sql) {
    List<Word> words = Phrases.of(Lexer.words(sql));
    String canonical = Word.spell(words.subList(0, words.size() - 1));
    Lexer.checkLength(canonical);
    return new SqlText(SelectReader.read(words), canonical);
  }

  /** Reads a query, or a table's name, which stands for all its rows and columns. */
  public static SqlText source(String from) {
    String name = from.strip();
    if (name.matches("\"[^\"]++\"")
        || (name.matches("[A-Za-z_]\\w*+") && !Phrases.isReserved(name))) {
      return parse("SELECT * FROM " + name);
    }
    return parse(name.matches("[\\p{L}\\p{N}_.-]++") ? "SELECT * FROM \"" + name + "\"" : from);
  }

  /** The tables that it names, in lower case and in order of appearance, without names of WITH. */
  public List<String> tables() {
    Set<String> tables = new LinkedHashSet<>();
    collect(select, Set.of(), tables);
    return List.copyOf(tables);
  }

  private static void collect(Select query, Set<String> outer, Set<String> tables) {
    Set<String> named = new HashSet<>(outer);
    for (Select.Named entry : query.with()) {
      collect(entry.query(), named, tables);
      named.add(entry.name().toLowerCase(Locale.ROOT));
    }
    List<Term> terms = new ArrayList<>();
    for (Select.Block block : query.blocks()) {
      for (Select.From from : block.from()) {
        String table = from.table().toLowerCase(Locale.ROOT);
        if (from.subquery().isPresent()) {
          collect(from.subquery().get(), named, tables);
        } else if (!named.contains(table)) {
          tables.add(table);
        }
        from.on().ifPresent(terms::add);
      }
      for (Select.Item item : block.items()) {
        if (item instanceof Select.Item.Column column) {
          terms.add(column.term());
        }
      }
      block.where().ifPresent(terms::add);
      terms.addAll(block.groupBy());
      block.having().ifPresent(terms::add);
    }
    query.order().forEach(order -> terms.add(order.term()));
    for (Term term : terms.stream().flatMap(Term::all).toList()) {
      if (term instanceof Term.Exists exists) {
        collect(exists.query(), named, tables);
      }
    }
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SqlText text && canonical.equals(text.canonical);
  }

  @Override
  public int hashCode() {
    return canonical.hashCode();
  }

  @Override
  public String toString() {
    return canonical;
  }
}
