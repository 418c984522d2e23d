package io.github.sparkmixpanel.spark.read.cohorts;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.listing.SavedListings;
import io.github.sparkmixpanel.client.table.TableRequest;
import io.github.sparkmixpanel.option.declared.ProfileOptions;
import io.github.sparkmixpanel.spark.scan.MixpanelBatch;
import io.github.sparkmixpanel.spark.scan.Partitions;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.support.Lazy;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A planned read of cohorts' members. The driver lists the cohorts, and tasks read them. */
final class CohortMembersBatch implements MixpanelBatch {
  private static final int QUERIES_AN_HOUR = 60;

  private final Connection connection;
  private final CohortChoice choice;
  private final StructType schema;

  /** Spark may ask for the partitions several times, and the list costs a query. */
  private final Lazy<List<CohortChoice.Listed>> cohorts = new Lazy<>(this::list);

  CohortMembersBatch(Connection connection, CohortChoice choice, StructType schema) {
    this.connection = connection;
    this.choice = choice;
    this.schema = schema;
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public String describe() {
    String requests =
        choice.listedIds().map(ids -> ids.isEmpty() ? "0" : (ids.size() + 1) + ", ").orElse("");
    return "Mixpanel cohort members of %s, requests: %s%s%s"
        .formatted(
            connection.project(),
            requests,
            isImpossible() ? "" : "one for the list and one for each cohort",
            choice.filters().isEmpty() ? "" : ", where: " + choice.filters());
  }

  @Override
  public InputPartition[] planInputPartitions() {
    return Partitions.roundRobin(cohorts.get(), choice.options().get(ProfileOptions.MAX_WORKERS))
        .stream()
        .map(share -> new CohortsPartition(connection, share))
        .toArray(InputPartition[]::new);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CohortMembersBatch batch
        && connection.equals(batch.connection)
        && choice.equals(batch.choice);
  }

  @Override
  public int hashCode() {
    return Objects.hash(connection, choice);
  }

  private boolean isImpossible() {
    return choice.listedIds().filter(List::isEmpty).isPresent();
  }

  private List<CohortChoice.Listed> list() {
    if (isImpossible()) {
      return List.of();
    }
    RequestContext driver = RequestContexts.onDriver();
    List<CohortChoice.Listed> chosen =
        choice.among(
            Lists.map(
                TableRequest.of(SavedListings.cohorts(), connection).fetch(driver).rows(),
                row ->
                    new CohortChoice.Listed(
                        (Long) requireNonNull(row.get(0)), (String) row.get(1))));
    if (chosen.size() >= QUERIES_AN_HOUR) {
      driver.warn(
          "Reading %s cohorts takes more than Mixpanel's usual %s queries an hour. Set cohort_ids to read fewer at a time."
              .formatted(chosen.size(), QUERIES_AN_HOUR));
    }
    return chosen;
  }
}
