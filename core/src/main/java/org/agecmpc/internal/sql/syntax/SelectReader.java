package org.agecmpc.internal.sql.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.AllColumns;
import net.sf.jsqlparser.statement.select.AllTableColumns;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.OrderByElement;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.SelectItem;
import net.sf.jsqlparser.statement.select.SetOperationList;
import net.sf.jsqlparser.statement.select.WithItem;
import org.agecmpc.internal.sql.syntax.Select.Block;
import org.agecmpc.internal.sql.syntax.Select.From;
import org.agecmpc.internal.sql.syntax.Select.Item;
import org.jspecify.annotations.Nullable;

/** Reads the clauses of a query from the library's tree. */
final class SelectReader {
  private final Cursor words;
  private final TermReader terms;

  private SelectReader(Cursor words) {
    this.words = words;
    this.terms = new TermReader(words, this::subquery);
  }

  static Select read(List<Word> text) {
    Cursor words = new Cursor(text);
    Select select = new SelectReader(words).select(Grammar.parse(text));
    if (words.peek().kind() != Word.Kind.END) {
      throw words.unexpected();
    }
    return select;
  }

  private Select subquery(ParenthesedSelect query) {
    return words.inBrackets(() -> select(query.getSelect()));
  }

  private Select select(net.sf.jsqlparser.statement.select.Select query) {
    Place place = words.place();
    List<Select.Named> with =
        words.skip("with") ? words.list(orNone(query.getWithItemsList()), this::named) : List.of();
    List<net.sf.jsqlparser.statement.select.Select> parts =
        query instanceof SetOperationList union ? union.getSelects() : List.of(query);
    List<Block> blocks = new ArrayList<>();
    for (var part : parts) {
      if (!blocks.isEmpty()) {
        words.take("union", "all");
      }
      if (part instanceof PlainSelect plain) {
        blocks.add(block(plain));
      } else if (part instanceof ParenthesedSelect bracketed) {
        Select inner = subquery(bracketed);
        if (parts.size() == 1
            && with.isEmpty()
            && (words.sees(")") || words.peek().kind() == Word.Kind.END)) {
          return inner;
        }
        blocks.addAll(blocksOf(inner));
      } else {
        throw words.unexpected();
      }
    }
    List<Select.Order> order = List.of();
    if (words.skip("order")) {
      words.take("by");
      // The library may leave the order of a union with its last part.
      var ordered = query.getOrderByElements() != null ? query : parts.get(parts.size() - 1);
      order = words.list(orNone(ordered.getOrderByElements()), this::order);
    }
    OptionalLong offset = count("offset");
    OptionalLong limit = count("limit");
    return new Select(
        place,
        with,
        List.copyOf(blocks),
        order,
        limit,
        offset.orElseGet(() -> count("offset").orElse(0)));
  }

  /** A query in brackets keeps its own WITH, order and limit by becoming a subquery. */
  private static List<Block> blocksOf(Select inner) {
    if (inner.with().isEmpty()
        && inner.order().isEmpty()
        && inner.limit().isEmpty()
        && inner.offset() == 0) {
      return inner.blocks();
    }
    Place place = inner.place();
    From from = new From(place, "", Optional.of(inner), "", false, Optional.empty(), List.of());
    return List.of(
        new Block(
            place,
            false,
            List.of(new Item.Star(place, "")),
            List.of(from),
            Optional.empty(),
            List.of(),
            Optional.empty()));
  }

  private OptionalLong count(String keyword) {
    return words.skip(keyword) ? OptionalLong.of(words.wholeNumber()) : OptionalLong.empty();
  }

  private Select.Named named(WithItem<?> entry) {
    Place place = words.place();
    String name = words.name();
    refuseColumnList();
    words.take("as");
    if (!(entry.getParenthesedStatement() instanceof ParenthesedSelect query)) {
      throw words.unexpected();
    }
    return new Select.Named(place, name, subquery(query));
  }

  private Block block(PlainSelect select) {
    Place place = words.take("select");
    boolean distinct = words.skip("distinct");
    List<Item> items = words.list(orNone(select.getSelectItems()), this::item);
    if (select.getFromItem() == null && (words.sees(")") || words.peek().kind() == Word.Kind.END)) {
      throw place.error("this SELECT reads no table. Add FROM and a table's name");
    }
    words.take("from");
    List<From> from = new ArrayList<>(List.of(table(select.getFromItem())));
    boolean afterComma = false;
    for (Join join : orNone(select.getJoins())) {
      afterComma |= words.sees(",");
      from.add(words.skip(",") ? table(join.getFromItem()) : join(join, afterComma));
    }
    Optional<Term> where = clause("where", select.getWhere());
    List<Term> groupBy = List.of();
    if (select.getGroupBy() != null) {
      words.take("group", "by");
      ExpressionList<Expression> list = select.getGroupBy().getGroupByExpressionList();
      groupBy =
          list instanceof ParenthesedExpressionList
              ? words.inBrackets(() -> words.list(list, terms::read))
              : words.list(orNone(list), terms::read);
      if (groupBy.isEmpty()) {
        throw place.error("this SELECT groups by nothing. Name a column, or take GROUP BY out");
      }
    }
    return new Block(
        place,
        distinct,
        items,
        List.copyOf(from),
        where,
        groupBy,
        clause("having", select.getHaving()));
  }

  private Optional<Term> clause(String keyword, @Nullable Expression condition) {
    return words.skip(keyword) ? Optional.of(terms.read(condition)) : Optional.empty();
  }

  private Item item(SelectItem<?> item) {
    Place place = words.place();
    if (item.getExpression() instanceof AllTableColumns) {
      String table = words.name();
      words.take(".", "*");
      return new Item.Star(place, table);
    } else if (item.getExpression() instanceof AllColumns) {
      return new Item.Star(words.take("*"), "");
    }
    int start = words.position();
    Term term = terms.read(item.getExpression());
    String own = term instanceof Term.Name name ? name.column() : words.since(start);
    return new Item.Column(term, alias(item.getAlias(), own));
  }

  private From table(@Nullable FromItem item) {
    Place place = words.place();
    if (item instanceof ParenthesedSelect query) {
      Optional<Select> subquery = Optional.of(subquery(query));
      return new From(
          place, "", subquery, alias(item.getAlias(), ""), false, Optional.empty(), List.of());
    } else if (words.peek().kind() == Word.Kind.TEXT || !(item instanceof Table)) {
      throw place.error(
          "write a table's name or (SELECT ...) here, and joins one after the other, without brackets");
    }
    String name = words.name();
    if (words.sees(".")) {
      throw place.error(
          "tables have no schema. Write the table's name alone, in double quotes if it has a point");
    }
    return new From(
        place,
        name,
        Optional.empty(),
        alias(item.getAlias(), name),
        false,
        Optional.empty(),
        List.of());
  }

  private From join(Join join, boolean afterComma) {
    boolean left = words.skip("left");
    words.skip(left ? "outer" : "inner");
    Place place = words.take("join");
    From table = table(join.getFromItem());
    Optional<Term> on = clause("on", join.getOnExpressions().stream().findFirst().orElse(null));
    List<String> using = List.of();
    if (on.isEmpty() && !words.sees("using")) {
      throw place.error(
          "this JOIN needs its keys. After its table, write ON a.id = b.id or USING (id)");
    } else if (on.isEmpty() && afterComma) {
      // JOIN binds more tightly than a comma, which the tree does not record.
      throw words.place().error("USING cannot follow a comma between tables. Write ON a.id = b.id");
    } else if (on.isEmpty()) {
      words.take("using");
      using =
          words.inBrackets(
              () -> words.list(orNone(join.getUsingColumns()), column -> words.name()));
    }
    return new From(table.place(), table.table(), table.subquery(), table.alias(), left, on, using);
  }

  private String alias(@Nullable Alias alias, String otherwise) {
    if (alias == null) {
      return otherwise;
    }
    words.skip("as");
    String name = words.name();
    refuseColumnList();
    return name;
  }

  private void refuseColumnList() {
    if (words.sees("(")) {
      throw words
          .place()
          .error(
              "a list of column names is not supported. Name each column inside its SELECT, with AS");
    }
  }

  private Select.Order order(OrderByElement element) {
    Term term = terms.read(element.getExpression());
    boolean descending = !words.skip("asc") && words.skip("desc");
    boolean nullsFirst = words.skip("nulls") && !words.skip("last") && words.skip("first");
    return new Select.Order(term, descending, nullsFirst);
  }

  static <T> List<T> orNone(@Nullable List<T> list) {
    return list == null ? List.of() : list;
  }
}
