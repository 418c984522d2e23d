package io.github.sparkmixpanel.spark.read.files;

import static io.github.sparkmixpanel.testing.Exports.bytes;
import static io.github.sparkmixpanel.testing.Exports.concat;
import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.gzip;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdOutputStream;
import io.github.sparkmixpanel.testing.Archives;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.DefaultCodec;
import org.apache.hadoop.io.compress.Lz4Codec;
import org.apache.hadoop.io.compress.SnappyCodec;
import org.apache.hadoop.util.ReflectionUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @ValueSource(classes = {SnappyCodec.class, Lz4Codec.class, DefaultCodec.class})
  void aCutAnywhereInHadoopsLaterBlockFails(Class<? extends CompressionCodec> type)
      throws IOException {
    CompressionCodec codec = ReflectionUtils.newInstance(type, new Configuration());
    ByteArrayOutputStream part = new ByteArrayOutputStream();
    try (OutputStream out = codec.createOutputStream(part)) {
      out.write(bytes(TEXT));
    }
    byte[] whole = concat(part.toByteArray(), part.toByteArray());
    String name = "file" + codec.getDefaultExtension();
    assertThat(unpack(name, whole)).isEqualTo(bytes(TEXT + TEXT));

    for (int length = part.size() + 1; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatIOException().as("%s bytes", length).isThrownBy(() -> unpack(name, cut));
    }
  }

  @Test
  void aLongZstdWindowIsNamed() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new ZstdOutputStream(packed)) {
      out.write(bytes(TEXT));
    }
    byte[] file = packed.toByteArray();
    file[5] = (byte) ((31 - 10) << 3); // As zstd --long=31 describes its window.

    assertThatThrownBy(() -> unpack(file)).hasMessageContaining("zstd window longer than 128 MB");
  }

  private byte[] unpack(byte[] file) throws IOException {
    return unpack("file", file);
  }

  private byte[] unpack(String name, byte[] file) throws IOException {
    try (Unpacker unpacker = new Unpacker(name, new ByteArrayInputStream(file), folder);
        InputStream text = requireNonNull(unpacker.next()).content()) {
      return text.readAllBytes();
    }
  }
}
