package io.github.sparkmixpanel.testing;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.EventStreams;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.client.export.RecordParser;
import io.github.sparkmixpanel.client.files.EventLines;
import io.github.sparkmixpanel.option.declared.EventOptions.MalformedLines;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.LineFramer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** Builds export bodies. */
public final class Exports {
  /** 2026-01-01 12:00 UTC. */
  public static final long NOON = 1_767_268_800L;

  private Exports() {}

  /** An event at noon, with the insert id {@code i<number>}. */
  public static String event(int number) {
    return event("Buy", properties(number));
  }

  public static String properties(int number) {
    return "{\"time\":%s,\"distinct_id\":\"u%s\",\"$insert_id\":\"i%s\"}"
        .formatted(NOON * 1000, number, number);
  }

  public static String event(String name, String properties) {
    return "{\"event\":" + Json.array().add(name).get(0) + ",\"properties\":" + properties + "}";
  }

  /** Lets a test write JSON with single quotes. */
  public static String json(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }

  /** A body of events named Buy with these properties, written with single quotes. */
  public static String withProperties(String... singleQuoted) {
    return Arrays.stream(singleQuoted).map(p -> event("Buy", json(p)) + "\n").collect(joining());
  }

  public static String events(int... numbers) {
    return Arrays.stream(numbers).mapToObj(number -> event(number) + "\n").collect(joining());
  }

  public static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  public static byte[] gzip(String text) {
    return gzip(bytes(text));
  }

  public static byte[] gzip(byte[] plain) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static byte[] concat(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  public static byte[] dropLast(byte[] bytes, int count) {
    return Arrays.copyOf(bytes, bytes.length - count);
  }

  public static ResponseDefinitionBuilder reply(String body) {
    return reply(bytes(body));
  }

  public static ResponseDefinitionBuilder reply(byte[] body) {
    return ok().withBody(body);
  }

  public static ResponseDefinitionBuilder gzipReply(byte[] compressed) {
    return reply(compressed).withHeader("Content-Encoding", "gzip");
  }

  /** Returns the events of a body, as a file or a download would give them. */
  public static EventStream streamOf(String body) {
    RecordParser<ExportedEvent> parser =
        new RecordParser<>(
            new LineFramer(new ByteArrayInputStream(bytes(body))),
            new EventLines(new ExportDecoding(MalformedLines.FAIL, List.of()), "test"),
            MalformedLines.FAIL,
            () -> RecordParser.Body.FILE,
            "test");
    return EventStreams.of(() -> assertDoesNotThrow(parser::next), () -> {});
  }
}
