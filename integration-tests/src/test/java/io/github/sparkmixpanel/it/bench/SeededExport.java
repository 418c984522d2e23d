package io.github.sparkmixpanel.it.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.sandbox.Endpoint;
import io.github.sparkmixpanel.sandbox.Reply;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** 700,000 events of about 1 KB and 35 properties, in a gzip file for each of 14 days. */
record SeededExport(Path folder) {
  static final LocalDate FROM = LocalDate.of(2025, 3, 1);
  static final LocalDate TO = FROM.plusDays(13);
  static final int EVENTS_A_DAY = 50_000;

  private static final List<String> NAMES =
      List.of("Page View", "Page View", "Search", "Add To Cart", "Purchase");
  private static final List<String> CITIES =
      List.of("Berlin", "São Paulo", "Tokyo", "Lagos", "New York", "Mumbai", "Sydney");
  private static final List<String> BROWSERS =
      List.of("Chrome", "Mobile Safari", "Firefox", "Microsoft Edge");
  private static final List<String> WORDS =
      List.of("garden", "kitchen", "outdoor", "sale", "gifts", "tools", "books", "toys");

  static SeededExport writeTo(Path folder) {
    return writeTo(folder, EVENTS_A_DAY);
  }

  /** Returns an export with ten times as many events on each day, none of them a copy. */
  SeededExport tenfold() throws IOException {
    Path larger = folder.resolveSibling("tenfold-export");
    return Files.exists(larger)
        ? new SeededExport(larger)
        : writeTo(Files.createDirectory(larger), 10 * EVENTS_A_DAY);
  }

  private static SeededExport writeTo(Path folder, int eventsADay) {
    SeededExport export = new SeededExport(folder);
    FROM.datesUntil(TO.plusDays(1)).toList().parallelStream()
        .forEach(day -> export.write(day, eventsADay));
    return export;
  }

  List<Path> files() {
    return FROM.datesUntil(TO.plusDays(1)).map(this::file).toList();
  }

  /** Serves the files as they are, each so many times over. */
  Sandbox serve(int copies) throws IOException {
    Endpoint files =
        request ->
            Reply.gzippedText(
                out -> {
                  LocalDate last = LocalDate.parse(request.required("to_date"));
                  for (LocalDate day = LocalDate.parse(request.required("from_date"));
                      !day.isAfter(last);
                      day = day.plusDays(1)) {

                    for (int copy = 0; copy < copies; copy++) {
                      Files.copy(file(day), out);
                    }
                  }
                });
    return Sandbox.builder().aroundExport(shop -> files).start();
  }

  private Path file(LocalDate day) {
    return folder.resolve(day + ".json.gz");
  }

  private void write(LocalDate day, int events) {
    Random random = new Random(day.toEpochDay());
    try (OutputStream out =
        new BufferedOutputStream(
            new GZIPOutputStream(Files.newOutputStream(file(day)), 1 << 16), 1 << 16)) {
      for (int i = 0; i < events; i++) {
        out.write((event(day, random) + "\n").getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ObjectNode event(LocalDate day, Random random) {
    int user = random.nextInt(40_000);
    Random traits = new Random(user * 7919L);
    long time = day.toEpochDay() * 86_400_000 + random.nextInt(86_400_000);
    String page = "https://shop.example.com/" + pick(WORDS, random) + "/" + pick(WORDS, random);
    ObjectNode line = JsonNodeFactory.instance.objectNode().put("event", pick(NAMES, random));
    ObjectNode properties =
        line.putObject("properties")
            .put("time", time)
            .put("distinct_id", "user-" + user)
            .put("$insert_id", Long.toHexString(random.nextLong()))
            .put("mp_processing_time_ms", time + random.nextInt(9000))
            .put("$device_id", new UUID(traits.nextLong(), traits.nextLong()).toString())
            .put("$user_id", "user-" + user)
            .put("$browser", pick(BROWSERS, traits))
            .put("$browser_version", 120 + traits.nextInt(12))
            .put("$os", pick(List.of("Windows", "Mac OS X", "iOS", "Android"), traits))
            .put("$city", pick(CITIES, traits))
            .put("$region", pick(CITIES, traits) + " Region")
            .put("mp_country_code", pick(List.of("US", "DE", "BR", "JP", "IN"), traits))
            .put("$screen_width", 360 + 120 * traits.nextInt(12))
            .put("$screen_height", 640 + 80 * traits.nextInt(8))
            .put("$current_url", page + "?utm_source=newsletter&utm_medium=email")
            .put("$referrer", "https://www.example.org/search?q=" + pick(WORDS, random))
            .put("$referring_domain", "www.example.org")
            .put("$initial_referrer", "https://news.example.net/" + pick(WORDS, traits))
            .put("$initial_referring_domain", "news.example.net")
            .put("$lib_version", "2.55.1")
            .put("mp_lib", "web")
            .put("$mp_api_endpoint", "api-js.mixpanel.com")
            .put("$mp_api_timestamp_ms", time + random.nextInt(900))
            .put("utm_source", "newsletter")
            .put("utm_campaign", pick(WORDS, random) + "-week")
            .put("title", "The \"" + pick(WORDS, random) + "\" collection")
            .put("plan", pick(List.of("free", "pro", "team"), traits))
            .put("amount", random.nextInt(20_000) / 100.0)
            .put("items", 1 + random.nextInt(5))
            .put("currency", "USD")
            .put("is_member", traits.nextBoolean())
            .put("gift", random.nextInt(10) == 0)
            .put("coupon", random.nextInt(5) == 0 ? "SPRING" : null);
    properties.putArray("tags").add(pick(WORDS, random)).add(pick(WORDS, random));
    properties.putObject("experiment").put("name", "checkout").put("variant", traits.nextInt(3));
    return line;
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
