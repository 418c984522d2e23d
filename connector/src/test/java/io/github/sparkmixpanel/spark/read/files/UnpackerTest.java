package io.github.sparkmixpanel.spark.read.files;

import static io.github.sparkmixpanel.testing.Exports.bytes;
import static io.github.sparkmixpanel.testing.Exports.concat;
import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.gzip;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.github.luben.zstd.Zstd;
import io.github.sparkmixpanel.testing.Archives;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class UnpackerTest {
  private static final String TEXT = events(1, 2);

  @TempDir Path folder;

  static Stream<Arguments> parts() {
    return Stream.of(
        arguments("gzip", gzip(TEXT)),
        arguments("bzip2", Archives.bzip2(TEXT)),
        arguments("zstd", Zstd.compress(bytes(TEXT))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("parts")
  void aCutAnywhereInALaterPartFails(String codec, byte[] part) throws IOException {
    byte[] whole = concat(part, part);
    assertThat(unpack(whole)).isEqualTo(bytes(TEXT + TEXT));

    for (int length = part.length + 1; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatIOException().as("%s bytes", length).isThrownBy(() -> unpack(cut));
    }
  }

  private byte[] unpack(byte[] file) throws IOException {
    try (Unpacker unpacker = new Unpacker("file", new ByteArrayInputStream(file), folder);
        InputStream text = requireNonNull(unpacker.next()).content()) {
      return text.readAllBytes();
    }
  }
}
