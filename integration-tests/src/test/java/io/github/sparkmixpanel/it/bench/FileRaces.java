package io.github.sparkmixpanel.it.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Races reads of the export's lines, saved as many small files or as one large one. */
record FileRaces(SparkSession spark, SeededExport export, Path folder) {
  private static final int SMALL_FILES = 5000;
  private static final int EVENTS_A_FILE = 10;

  Race smallFiles() throws Exception {
    Path files = writeSmallFiles(1);
    return Frames.race(
        "5,000 small gzip files",
        "`spark.read.json`",
        () -> read(files).drop("event_id"),
        () -> Alternatives.fiveColumns(spark, files));
  }

  String heapOfSmallFiles() throws Exception {
    Dataset<Row> tenfold = read(writeSmallFiles(10));
    assertThat(tenfold.count()).isEqualTo(10 * SMALL_FILES * EVENTS_A_FILE);
    return Frames.peakHeaps("the small files", read(writeSmallFiles(1)), tenfold);
  }

  Race largeFile() throws Exception {
    Path file = folder.resolve("large.json");
    try (OutputStream out = Files.newOutputStream(file)) {
      for (Path day : export.files()) {
        try (InputStream in = new GZIPInputStream(Files.newInputStream(day), 64 << 10)) {
          in.transferTo(out);
        }
      }
    }
    assertThat(read(file).rdd().getNumPartitions()).isGreaterThan(1);
    return Frames.race(
        "one large plain file",
        "the same in one partition",
        () -> read(file),
        () ->
            spark
                .read()
                .format("mixpanel")
                .option("files", file.toString())
                .option("max_workers", 1)
                .load());
  }

  private Path writeSmallFiles(int copies) throws IOException {
    Path files = Files.createDirectories(folder.resolve("small-" + copies));
    try (BufferedReader day =
        new BufferedReader(
            new InputStreamReader(
                new GZIPInputStream(Files.newInputStream(export.files().get(0))), UTF_8))) {
      for (int i = 0; i < SMALL_FILES; i++) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
          out.write(
              day.lines().limit(EVENTS_A_FILE).collect(joining("\n", "", "\n")).getBytes(UTF_8));
        }
        for (int copy = 0; copy < copies; copy++) {
          Files.write(files.resolve(copy + "-" + i + ".json.gz"), packed.toByteArray());
        }
      }
    }
    return files;
  }

  private Dataset<Row> read(Path files) {
    return spark.read().format("mixpanel").option("files", files.toString()).load();
  }
}
