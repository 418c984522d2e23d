package io.github.sparkmixpanel.query.compute;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/**
 * Cells as bytes, for a shuffle. Java's own serialisation would take longer than all the counting.
 */
public final class CellBytes {
  private ByteBuffer bytes = ByteBuffer.allocate(128);

  private CellBytes() {}

  public static byte[] of(Map<Cell, Tally> cells) {
    CellBytes out = new CellBytes();
    cells.forEach(
        (cell, tally) ->
            tally.writeTo(
                out.putInt(cell.interval()).putInt(cell.index()).putTexts(cell.labels())));
    return Arrays.copyOf(out.bytes.array(), out.bytes.position());
  }

  public static void addTo(Map<Cell, Tally> cells, byte[] more) {
    for (ByteBuffer in = ByteBuffer.wrap(more); in.hasRemaining(); ) {
      cells.merge(
          new Cell(in.getInt(), in.getInt(), textsIn(in)), Tally.readFrom(in), Tally::merge);
    }
  }

  CellBytes putInt(int value) {
    withRoomFor(Integer.BYTES).putInt(value);
    return this;
  }

  CellBytes putLong(long value) {
    withRoomFor(Long.BYTES).putLong(value);
    return this;
  }

  CellBytes putDouble(double value) {
    return putLong(Double.doubleToRawLongBits(value));
  }

  CellBytes putTexts(Collection<String> texts) {
    putInt(texts.size());
    for (String text : texts) {
      byte[] utf8 = text.getBytes(UTF_8);
      putInt(utf8.length).withRoomFor(utf8.length).put(utf8);
    }
    return this;
  }

  static List<String> textsIn(ByteBuffer in) {
    String[] texts = new String[in.getInt()];
    for (int i = 0; i < texts.length; i++) {
      byte[] utf8 = new byte[in.getInt()];
      in.get(utf8);
      texts[i] = new String(utf8, UTF_8);
    }
    return List.of(texts);
  }

  private ByteBuffer withRoomFor(int more) {
    if (bytes.remaining() < more) {
      bytes = ByteBuffer.allocate(2 * bytes.capacity() + more).put(bytes.flip());
    }
    return bytes;
  }
}
