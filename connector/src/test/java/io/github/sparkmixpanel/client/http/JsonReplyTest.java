package io.github.sparkmixpanel.client.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.support.json.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class JsonReplyTest {
  private static final String WHOLE = "{\"a\": [{\"b]\": null}, true, -1.5e3], \"é}\": {}}";

  private static JsonNode read(byte[] body) throws IOException {
    return JsonReply.read(new ByteArrayInputStream(body), "The report");
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(plain);
    }
    return bytes.toByteArray();
  }

  @Test
  void aReplyCutAtAnyByteIsWorthARetry() throws IOException {
    for (byte[] whole : List.of(WHOLE.getBytes(UTF_8), gzip(WHOLE.getBytes(UTF_8)))) {
      assertThat(read(whole)).isEqualTo(Json.parse(WHOLE));
      for (int length = 0; length < whole.length; length++) {
        byte[] cut = Arrays.copyOf(whole, length);
        assertThatThrownBy(() -> read(cut)).as("%s bytes", length).isInstanceOf(IOException.class);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"<html>Sign in</html>", "{\"a\": NaN}", "{} {}"})
  void aWholeReplyThatIsNotJsonIsNot(String body) {
    assertThatThrownBy(() -> read(body.getBytes(UTF_8)))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("not JSON");
  }

  @Test
  void theSizeLimitCountsInflatedBytes() throws IOException {
    byte[] small = gzip(new byte[(JsonReply.MAX_MEGABYTES << 20) + 1]);
    assertThatThrownBy(() -> read(small))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("more than 64 MB");
  }

  @Test
  void nestingIsLimited() {
    assertThatThrownBy(() -> read("[".repeat(Json.MAX_DEPTH + 1).getBytes(UTF_8)))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("nests too deeply");
  }
}
