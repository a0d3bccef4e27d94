package org.agecmpc.cli.output;

import org.agecmpc.cli.python.PythonPipes;

/** How a result with labels and empty cells is written. */
enum ResultForm {
  PYTHON,
  JSON,
  TEXT,

  /** CSV, TSV or a workbook. */
  CELLS;

  /** Refuses a file that cannot hold such a result. */
  static ResultForm of(OutputFlags output, boolean json) {
    if (output.file == null && PythonPipes.areConnected()) {
      return PYTHON;
    } else if (json || LabelledOutput.extension(output).equals("json")) {
      return JSON;
    }
    output.check();
    LabelledOutput.check(output);
    return output.file == null && OutputFlags.isOnScreen() ? TEXT : CELLS;
  }
}
