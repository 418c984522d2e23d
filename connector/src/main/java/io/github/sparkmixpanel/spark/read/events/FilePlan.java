package io.github.sparkmixpanel.spark.read.events;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.client.files.PipelineFolders;
import io.github.sparkmixpanel.spark.read.files.FileSet;
import io.github.sparkmixpanel.spark.read.files.FileSplit;
import io.github.sparkmixpanel.spark.scan.Partitions;
import io.github.sparkmixpanel.support.Lazy;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.SparkSession;

/** The files of one read. */
final class FilePlan implements ChunkPlan {
  private final FileOrigin origin;
  private final EventSelection selection;
  private final FileSet inDates;

  /** Made once, since it broadcasts. */
  private final Lazy<List<List<FileSplit>>> splits;

  FilePlan(FileOrigin origin, EventSelection selection, SparkSession spark) {
    this.origin = origin;
    this.selection = selection;
    this.inDates =
        origin
            .files()
            .only(
                file ->
                    PipelineFolders.mayHold(
                        file.name(), origin.hasDatedFolders(), selection.from(), selection.to()));
    this.splits =
        new Lazy<>(
            () ->
                selection.limit() == null
                    ? inDates.partitions(spark)
                    : List.of(inDates.inTurn(spark)));
  }

  @Override
  public List<List<Chunk>> partitions() {
    List<List<FileSplit>> packed = splits.get().stream().filter(group -> !group.isEmpty()).toList();
    return Lists.map(
        Partitions.roundRobin(packed, requireNonNullElse(origin.maxWorkers(), packed.size())),
        groups ->
            groups.stream()
                .flatMap(List::stream)
                .<Chunk>map(split -> new FileChunk(split, selection))
                .toList());
  }

  @Override
  public List<String> facts() {
    int all = origin.files().files().size();
    int read = inDates.files().size();
    return List.of(
        "dates: %s to %s"
            .formatted(
                Objects.toString(selection.from(), "first"),
                Objects.toString(selection.to(), "last")),
        "files: " + read + (read == all ? "" : " of " + all),
        "requests: 0");
  }
}
