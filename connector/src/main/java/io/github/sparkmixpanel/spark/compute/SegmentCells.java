package io.github.sparkmixpanel.spark.compute;

import io.github.sparkmixpanel.query.compute.Cell;
import io.github.sparkmixpanel.query.compute.Tally;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import scala.Tuple2;
import tools.jackson.databind.JsonNode;

/**
 * Some users' cells of one segment. They cross the shuffle as text and bytes, since Kryo, which a
 * session may have chosen, cannot read records.
 */
record SegmentCells(int period, List<String> segment, Map<Cell, Tally> cells) {
  static SegmentCells of(Tuple2<String, byte[]> shuffled) {
    List<String> key = Json.parse(shuffled._1()).valueStream().map(JsonNode::asString).toList();
    Map<Cell, Tally> cells = new HashMap<>();
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(shuffled._2()))) {
      for (int count = in.readInt(); count > 0; count--) {
        cells.put((Cell) in.readObject(), (Tally) in.readObject());
      }
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("Cannot read a report's own cells", e);
    }
    return new SegmentCells(Integer.parseInt(key.get(0)), key.subList(1, key.size()), cells);
  }

  Tuple2<String, byte[]> toShuffled() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeInt(cells.size());
      for (Map.Entry<Cell, Tally> cell : cells.entrySet()) {
        out.writeObject(cell.getKey());
        out.writeObject(cell.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Tuple2<>(
        Json.array(Lists.plus(List.of(Integer.toString(period)), segment)).toString(),
        bytes.toByteArray());
  }

  SegmentCells with(Map<Cell, Tally> others) {
    return new SegmentCells(period, segment, others);
  }

  void add(SegmentCells more) {
    more.cells.forEach((cell, tally) -> cells.merge(cell, tally, Tally::merge));
  }
}
