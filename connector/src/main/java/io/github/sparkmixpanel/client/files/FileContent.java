package io.github.sparkmixpanel.client.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.client.proxy.HtmlPage;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.support.io.Utf8Stream;
import io.github.sparkmixpanel.support.json.DocumentFramer;
import io.github.sparkmixpanel.support.json.Framer;
import io.github.sparkmixpanel.support.json.LineFramer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Pattern;

/** Tells from a file's first bytes how its JSON is laid out, or else what it is. */
public final class FileContent {
  /** An array, or an object that a pretty-printer has spread over lines. */
  private static final Pattern DOCUMENT =
      Pattern.compile("\\s*(\\[\\s*([{\\]]|$)|\\{[ \\t]*[\\r\\n])");

  /** Junk may come before the first record. A file of nothing but Mixpanel's notice was cut off. */
  private static final Pattern JSON_LINE =
      Pattern.compile("(?im)^[ \\t\\xef\\xbb\\xbf]*[{\\[]|terminated early|\\A\\s*\\z");

  /** So many bytes tell what a file is. */
  public static final int HEAD_BYTES = 4 << 10;

  private static final int MAX_JUNK_BYTES = 1 << 20;
  private static final String UNPACK = "unpack it, or pack it with gzip, bzip2, zstd or zip";

  private record Format(Pattern start, String description) {
    Format(String start, String description) {
      this(Pattern.compile(start, Pattern.DOTALL), description);
    }
  }

  private static final List<Format> BINARY =
      List.of(
          new Format("PAR1", "Parquet: read it with spark.read.parquet"),
          new Format("ORC[^\\w]", "ORC: read it with spark.read.orc"),
          new Format("Obj\\x01", "Avro: read it with spark.read.format(\"avro\")"),
          new Format(".{8}DUCK.\\x00", "a DuckDB file: read it with spark.read.format(\"duckdb\")"),
          new Format(".{257}ustar(  )?\\x00", "a tar archive: " + UNPACK),
          new Format(
              "\\xfd7zXZ|7z\\xbc\\xaf|Rar!|\\x04\"M\\x18|\\x82SNAPPY|\\xff\\x06\\x00\\x00sNaPpY",
              "packed with xz, 7-Zip, RAR, or another LZ4 or Snappy than Hadoop's: " + UNPACK));

  private static final List<Format> TEXT =
      List.of(
          new Format("\\s*<", "XML, such as the error of a failed download: download it again"),
          new Format("[^\\x00\\r\\n]*[,;\\t]", "CSV: read it with spark.read.csv"));

  private FileContent() {}

  /** Takes an unpacked file. The source, such as {@code The file a.json}, starts any message. */
  public static Framer framerOf(InputStream in, String source) throws IOException {
    BufferedInputStream bytes = new BufferedInputStream(in, HEAD_BYTES);
    refuse(BINARY, peek(bytes, HEAD_BYTES), source);
    BufferedInputStream text = new BufferedInputStream(Utf8Stream.of(bytes), HEAD_BYTES);
    String head = peek(text, HEAD_BYTES);
    if (HtmlPage.starts(head)) {
      throw new DataException(
          source
              + " is an HTML page, such as a login or error page that was saved in place of the data: download it again.");
    }
    if (!JSON_LINE.matcher(head).find() && !JSON_LINE.matcher(peek(text, MAX_JUNK_BYTES)).find()) {
      refuse(TEXT, head, source);
      throw new DataException(
          source + " is not JSON: check the path, or give a glob that leaves it out.");
    }
    return DOCUMENT.matcher(head).lookingAt() ? new DocumentFramer(text) : new LineFramer(text);
  }

  /** Returns whether the file is plain UTF-8 lines, which can be read from the middle. */
  public static boolean isSplittable(byte[] head) {
    return LineFramer.startsRecord(new String(head, UTF_8).replaceFirst("^\\x{feff}?\\s*", ""));
  }

  private static void refuse(List<Format> formats, String head, String source) {
    for (Format format : formats) {
      if (format.start().matcher(head).lookingAt()) {
        throw new DataException(source + " is " + format.description() + ".");
      }
    }
  }

  private static String peek(BufferedInputStream in, int length) throws IOException {
    in.mark(length);
    byte[] head = in.readNBytes(length);
    in.reset();
    in.mark(0);
    return new String(head, ISO_8859_1);
  }
}
