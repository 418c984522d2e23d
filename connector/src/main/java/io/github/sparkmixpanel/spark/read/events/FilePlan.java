package io.github.sparkmixpanel.spark.read.events;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.spark.scan.Partitions;
import java.util.List;
import java.util.Objects;
import org.apache.spark.util.SerializableConfiguration;

/** The files of one read. */
record FilePlan(FileOrigin origin, EventSelection selection, SerializableConfiguration hadoop)
    implements ChunkPlan {
  @Override
  public List<List<Chunk>> partitions() {
    List<Chunk> chunks =
        origin.files().stream().<Chunk>map(file -> new FileChunk(file, selection, hadoop)).toList();
    int workers = requireNonNullElse(origin.maxWorkers(), chunks.size());
    return Partitions.roundRobin(chunks, selection.limit() == null ? workers : 1);
  }

  @Override
  public List<String> facts() {
    return List.of(
        "dates: %s to %s"
            .formatted(
                Objects.toString(selection.from(), "first"),
                Objects.toString(selection.to(), "last")),
        "files: " + origin.files().size(),
        "requests: 0");
  }
}
