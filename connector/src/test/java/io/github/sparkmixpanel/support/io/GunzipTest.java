package io.github.sparkmixpanel.support.io;

import static io.github.sparkmixpanel.testing.Exports.bytes;
import static io.github.sparkmixpanel.testing.Exports.concat;
import static io.github.sparkmixpanel.testing.Exports.dropLast;
import static io.github.sparkmixpanel.testing.Exports.gzip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class GunzipTest {
  @Property(seed = "3", tries = 100)
  void membersAreJoined(
      @ForAll @Size(max = 300) byte[] first, @ForAll @Size(max = 300) byte[] second)
      throws IOException {
    byte[] stream = concat(gzip(first), gzip(second));

    assertThat(inflate(stream)).isEqualTo(concat(first, second));
  }

  @Property(seed = "3", tries = 100)
  void anyCutInsideAMemberFails(
      @ForAll @Size(max = 300) byte[] first, @ForAll @Size(max = 300) byte[] second)
      throws IOException {
    byte[] stream = concat(gzip(first), gzip(second));
    for (int cut = 1; cut < gzip(second).length; cut += 3) {
      byte[] shortened = dropLast(stream, cut);
      assertThatThrownBy(() -> inflate(shortened)).isInstanceOf(IOException.class);
    }
  }

  @Test
  void optionalHeaderFieldsArePassedOver() throws IOException {
    byte[] plain = gzip("abc");
    byte[] header = Arrays.copyOf(plain, 10);
    header[3] = 2 | 4 | 8 | 16;
    byte[] fields = {2, 0, 'x', 'y', 'n', 0, 'c', 0, 9, 9};

    assertThat(inflate(concat(header, fields, Arrays.copyOfRange(plain, 10, plain.length))))
        .isEqualTo(bytes("abc"));
  }

  @Test
  void aWrongChecksumFails() {
    byte[] stream = gzip("abc");
    stream[stream.length - 6]++;

    assertThatThrownBy(() -> inflate(stream)).hasMessageContaining("checksum");
  }

  private static byte[] inflate(byte[] stream) throws IOException {
    try (InputStream in = new Gunzip(new ByteArrayInputStream(stream))) {
      return in.readAllBytes();
    }
  }
}
