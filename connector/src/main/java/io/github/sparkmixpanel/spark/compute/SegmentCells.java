package io.github.sparkmixpanel.spark.compute;

import io.github.sparkmixpanel.query.compute.Cell;
import io.github.sparkmixpanel.query.compute.CellBytes;
import io.github.sparkmixpanel.query.compute.Tally;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import scala.Tuple2;
import tools.jackson.databind.JsonNode;

/** Some users' cells of one segment. They cross the shuffle as a key of JSON, and bytes. */
record SegmentCells(int period, List<String> segment, Map<Cell, Tally> cells) {
  static SegmentCells of(Tuple2<String, byte[]> shuffled) {
    List<String> key = Json.parse(shuffled._1()).valueStream().map(JsonNode::asString).toList();
    SegmentCells part =
        new SegmentCells(Integer.parseInt(key.get(0)), key.subList(1, key.size()), new HashMap<>());
    part.add(shuffled._2());
    return part;
  }

  static int periodOf(Tuple2<String, byte[]> shuffled) {
    return Json.parse(shuffled._1()).get(0).asInt();
  }

  Tuple2<String, byte[]> toShuffled() {
    return new Tuple2<>(
        Json.array(Lists.plus(List.of(Integer.toString(period)), segment)).toString(),
        CellBytes.of(cells));
  }

  SegmentCells with(Map<Cell, Tally> others) {
    return new SegmentCells(period, segment, others);
  }

  void add(byte[] more) {
    CellBytes.addTo(cells, more);
  }
}
