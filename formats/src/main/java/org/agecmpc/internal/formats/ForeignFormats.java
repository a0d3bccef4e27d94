package org.agecmpc.internal.formats;

import java.util.List;
import java.util.regex.Pattern;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.input.InputBytes;

/** The formats that are not read, each with its first bytes and the way to one that is. */
final class ForeignFormats {
  private record Format(String signature, String advice) {}

  private static final String STATA =
      "a Stata file; write it as CSV with Stata's \"export delimited\", or " + pandas("stata", "");
  private static final String SPSS = "; save it as CSV in SPSS (File > Save As)";
  private static final String SAS = "; write it as CSV with SAS's PROC EXPORT";
  private static final String PICKLE =
      "a Python pickle, which is never loaded; save it with numpy.save";
  private static final String WEB_PAGE = "a web page; export its table as CSV";
  private static final String R_DATA =
      "an R data file; load it in R, and write it with write.csv(table, \"table.csv\", row.names = FALSE)";
  private static final String FEATHER =
      "an Arrow or Feather file; write it " + pandas("feather", "");

  private static final List<Format> FORMATS =
      List.of(
          new Format(
              "\u00d0\u00cf\u0011\u00e0",
              "an old .xls file or a workbook with a password; save it as plain .xlsx or CSV"),
          new Format("<stata_dta>", STATA),
          new Format("$FL2@(#)", "an SPSS file" + SPSS + ", or " + pandas("spss", "")),
          new Format("$FL3@(#)", "an SPSS file" + SPSS + ", or " + pandas("spss", "")),
          new Format(
              "\0".repeat(12) + "\u00c2\u00ea\u0081`\u00b3\u0014\u0011\u00cf",
              "a SAS file" + SAS + ", or " + pandas("sas", ", encoding=\"infer\"")),
          new Format(
              "HEADER RECORD*******LIBRARY",
              "a SAS transport file" + SAS + ", or " + pandas("sas", ", encoding=\"latin-1\"")),
          new Format("HEADER RECORD*******LIBV8", "a SAS transport file" + SAS),
          new Format("**COMPRESSED** **COMPRESSED**", "a SAS transport file" + SAS),
          new Format("RDX2\n", R_DATA),
          new Format("RDX3\n", R_DATA),
          new Format("X\n\0\0\0", R_DATA),
          new Format("ARROW1\0", FEATHER),
          new Format("FEA1\0", FEATHER),
          new Format("Obj\u0001", "an Avro file; export it as Parquet or CSV"),
          new Format("SQLite format 3\0", "an SQLite database; export one table as CSV"),
          new Format("\u0089HDF", "an HDF5 file; export it as CSV or .npy"),
          new Format("MATLAB 5", "a MATLAB file; export it as CSV or .mtx"),
          new Format("%PDF-", "a PDF document; export its table as CSV"),
          new Format("BZh91AY", "compressed with bzip2; unpack it, or use gzip"),
          new Format("\u00fd7zXZ", "compressed with xz; unpack it, or use gzip"),
          new Format("(\u00b5/\u00fd", "compressed with zstd; unpack it, or use gzip"),
          new Format("\u0080\u0004\u0095", PICKLE),
          new Format("\u0080\u0005\u0095", PICKLE),
          new Format("<?xml", "XML; export its table as CSV"),
          new Format("<!DOCTYPE", WEB_PAGE),
          new Format("<html", WEB_PAGE),
          new Format("[[", "JSON or a printed array; save it as CSV"),
          new Format("[{", "JSON; save it as CSV"),
          new Format("{\"", "JSON; save it as CSV"));

  /** Before Stata 13: the release, the byte order, and the type of file. */
  private static final Pattern OLD_STATA = Pattern.compile("[f-s][\\x01\\x02]\\x01");

  /** A portable file starts with the same banner in five character sets, of 40 bytes each. */
  private static final String PORTABLE_SPSS = "ASCII SPSS PORT FILE";

  private ForeignFormats() {}

  /** Refuses a file that starts like one of them. */
  static void refuse(InputBytes input) {
    String start = input.start();
    for (Format format : FORMATS) {
      if (start.startsWith(format.signature())) {
        throw new BadInputException(input.name + " is " + format.advice());
      }
    }
    if (OLD_STATA.matcher(start).lookingAt()) {
      throw new BadInputException(input.name + " is " + STATA);
    } else if (start.contains(PORTABLE_SPSS)) {
      throw new BadInputException(input.name + " is a portable SPSS file" + SPSS);
    }
  }

  private static String pandas(String reader, String options) {
    return "in Python with pandas.read_"
        + reader
        + "(FILE"
        + options
        + ").to_csv(\"table.csv\", index=False)";
  }
}
