package org.agecmpc.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForeignFormatsTest {
  static Stream<Arguments> starts() {
    String sas = "\0".repeat(12) + "\u00c2\u00ea\u0081`\u00b3\u0014\u0011\u00cf\u00bd\u0092\b\0";
    return Stream.of(
        arguments("<stata_dta><header><release>118</release>", "a Stata file", "read_stata"),
        arguments("r\u0002\u0001\0\u0003\0", "a Stata file", "export delimited"),
        arguments("$FL2@(#) IBM SPSS STATISTICS", "an SPSS file", "read_spss"),
        arguments("$FL3@(#) SPSS DATA FILE", "an SPSS file", "read_spss"),
        arguments("@".repeat(40) + "ASCII SPSS PORT FILE", "a portable SPSS file", "CSV"),
        arguments(sas, "a SAS file", "read_sas"),
        arguments("HEADER RECORD*******LIBRARY HEADER", "a SAS transport file", "read_sas"),
        arguments("HEADER RECORD*******LIBV8   HEADER", "a SAS transport file", "PROC EXPORT"),
        arguments("X\n\0\0\0\u0003", "an R data file", "write.csv"),
        arguments("ARROW1\0\0", "an Arrow or Feather file", "read_feather"));
  }

  @ParameterizedTest(name = "{1}, {2}")
  @MethodSource("starts")
  void aStatisticsPackagesFileIsNamedWithAWayOut(String start, String kind, String way) {
    assertThatThrownBy(() -> Read.bytes((start + "\0\0\0\0").getBytes(ISO_8859_1), Read.DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("t is " + kind, way);
  }

  @ParameterizedTest
  @ValueSource(strings = {"X", "r", "ARROW1", "FEA1", "Obj"})
  void aHeaderThatStartsAlikeIsText(String name) {
    assertThat(Read.text(name + "\n1\n", Read.DEFAULTS).shown()).isEqualTo(name + ": 1");
  }
}
