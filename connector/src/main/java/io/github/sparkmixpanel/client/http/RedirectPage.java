package io.github.sparkmixpanel.client.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.support.io.Gunzip;
import io.github.sparkmixpanel.support.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Reads where a web page sends the browser: by a header or, if the URL is long, by a script. */
final class RedirectPage {
  private static final int MAX_BYTES = 4 << 20;
  private static final Pattern SCRIPT =
      Pattern.compile("window\\.location\\.href\\s*=\\s*(\"(?:[^\"\\\\]++|\\\\.)*+\")");

  private RedirectPage() {}

  static Optional<String> target(ResponseStream page) throws IOException {
    if (page.location().isPresent()) {
      return page.location();
    }
    try (InputStream html = Gunzip.ifCompressed(page)) {
      Matcher script = SCRIPT.matcher(new String(html.readNBytes(MAX_BYTES), UTF_8));
      return script.find()
          ? Json.tryParse(script.group(1)).map(JsonNode::asString)
          : Optional.empty();
    }
  }
}
