package io.github.sparkmixpanel.support.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocationsTest {
  @ParameterizedTest
  @CsvSource({
    "file:/data/a%20day.jsonl, /data/a day.jsonl",
    "s3a://lake/saved/a.jsonl, s3a://lake/saved/a.jsonl",
    "ftp://ann:password@example.com/a.jsonl, ftp://ann@example.com/a.jsonl",
    "s3a://ann:password@no_host_name/a.jsonl, s3a://ann@no_host_name/a.jsonl"
  })
  void keepsAllButAPassword(URI location, String expected) {
    assertThat(Locations.describe(location)).isEqualTo(expected);
  }
}
