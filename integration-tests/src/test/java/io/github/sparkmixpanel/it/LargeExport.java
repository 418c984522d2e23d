package io.github.sparkmixpanel.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.sandbox.Endpoint;
import io.github.sparkmixpanel.sandbox.Reply;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** An export of any size, made of one day's events over and over, so that it is cheap to serve. */
record LargeExport(long events, long propertyBytes, Endpoint endpoint) {
  static LargeExport ofMegabytes(long megabytes) {
    // Larger than a Parquet dictionary, which would otherwise shrink the repeats to nothing.
    List<ObjectNode> day =
        new Shop(1, 1500).on(LocalDate.of(2024, 1, 1)).map(event -> event.exported(true)).toList();
    byte[] block = day.stream().map(line -> line + "\n").collect(joining()).getBytes(UTF_8);
    long propertyBytes =
        day.stream()
            .mapToLong(line -> line.get("properties").toString().getBytes(UTF_8).length)
            .sum();
    long repeats = (megabytes << 20) / block.length + 1;
    return new LargeExport(
        repeats * day.size(),
        repeats * propertyBytes,
        request -> Reply.gzippedText(new RepeatedGzip(block, repeats)));
  }

  Sandbox serve() throws IOException {
    return Sandbox.builder().aroundExport(shop -> endpoint).start();
  }
}
