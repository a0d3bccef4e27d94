package org.agecmpc.internal.formats.mtx;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.formats.Decimals;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.formats.input.InputBytes;
import org.agecmpc.internal.formats.input.TextWindow;
import org.agecmpc.internal.table.plain.ColumnRoles;
import org.agecmpc.internal.table.plain.RowBuilder;
import org.agecmpc.internal.table.plain.Rows;
import org.agecmpc.internal.table.plain.Table;

/** A Matrix Market file. Its entries come in any order, so they are sorted into panels of rows. */
public final class MtxTable implements Table {
  private static final int PANEL_CELLS = 1 << 18;

  private final InputBytes input;
  private final MtxEntries entries;
  private final Selection selection;
  private final RowBuilder builder;
  private final int panelRows;
  private final BigDecimal[] panel;
  private final PanelSpill buckets;
  private long row;

  public MtxTable(InputBytes input, TextWindow text, ReadOptions options) throws IOException {
    this.input = input;
    this.entries = new MtxEntries(text, options.rules());
    this.selection = new Selection(input.name, entries.columns, List.of(), options);
    this.builder = selection.newBuilder();
    this.panelRows = (int) Math.min(entries.rows, PANEL_CELLS / entries.columns);
    this.panel = new BigDecimal[panelRows * entries.columns];
    this.buckets = new PanelSpill((int) ((entries.rows - 1) / panelRows + 1));
    try {
      entries.readInto(
          (at, column, value) -> buckets.add((int) (at / panelRows), start(at) + column, value));
    } catch (IOException | RuntimeException failure) {
      buckets.close();
      throw failure;
    }
  }

  private int start(long at) {
    return (int) (at % panelRows) * entries.columns;
  }

  @Override
  public void read(Rows batch) {
    for (; row < entries.rows && !batch.isFull(); row++) {
      int start = start(row);
      if (start == 0) {
        try {
          buckets.drain((int) (row / panelRows), panel);
        } catch (IOException failure) {
          throw ReadErrors.unreadable(name(), failure);
        }
      }
      builder.start(batch, row + 1);
      for (int column = 0; column < columns(); column++) {
        BigDecimal value = panel[start + selection.positions[column]];
        if (value.signum() == 0 && !builder.isCategory(column) && !builder.hasMissingNumbers()) {
          batch.set(batch.size() * columns() + column, 0, 0);
        } else {
          builder.number(column, value);
        }
      }
      for (int part = 0; part < selection.keys.length; part++) {
        builder.key(part, Decimals.plain(panel[start + selection.keys[part]]));
      }
      builder.finish();
    }
  }

  @Override
  public ColumnRoles roles() {
    return selection.roles;
  }

  @Override
  public String name() {
    return input.name;
  }

  @Override
  public int columns() {
    return selection.positions.length;
  }

  @Override
  public List<String> columnNames() {
    return List.of();
  }

  @Override
  public String remarks() {
    List<String> remarks = new ArrayList<>(builder.remarks());
    if (entries.zeroed > 0) {
      remarks.add(ReadErrors.count(entries.zeroed, "missing cell") + " read as 0");
    }
    return remarks.isEmpty() ? "" : name() + ": " + String.join(", ", remarks);
  }

  @Override
  public void close() {
    try (input) {
      buckets.close();
    } catch (IOException failure) {
      throw ReadErrors.unreadable(name(), failure);
    }
  }
}
