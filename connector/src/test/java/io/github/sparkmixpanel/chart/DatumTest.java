package io.github.sparkmixpanel.chart;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatumTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3488|3,488",
        "-1234.567|-1,234.57",
        "0.6510894|0.651",
        "0.0012345|0.00123",
        "-0.0|0",
        "1.5e18|1.5E18",
        "2e-9|2E-9",
        "NaN|NaN",
        "-Infinity|-∞"
      })
  void anAmount(double number, String text) {
    assertThat(Datum.amount(number).text()).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({
    "0.6510894, 65.1%",
    "0, 0%",
    "1, 100%",
    "0.0001, <0.1%",
    "0.9999, >99.9%",
    "-0.25, -25.0%"
  })
  void aShare(double ratio, String text) {
    assertThat(Datum.share(ratio).text()).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({"178000.4, 2d 1h", "3599.7, 1h 0m", "200, 3m 20s", "0.42, 0.4s", "NaN, NaN"})
  void aDuration(double seconds, String text) {
    assertThat(Datum.duration(seconds).text()).isEqualTo(text);
  }
}
