package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.SyncResult;
import io.github.sparkmixpanel.sandbox.Event;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

class DuckDbSyncTest extends SyncContract {
  @Override
  Copy.Kind kind() {
    return Copy.Kind.DUCKDB;
  }

  @Test
  void aFileThatTheLastReleaseSyncedGoesOn() throws IOException {
    try (InputStream kept =
        new GZIPInputStream(getClass().getResourceAsStream("/synced-by-0.2.0.db.gz"))) {
      Files.copy(kept, copy.file());
    }
    clock.advance(Duration.ofDays(1));

    SyncResult result = sync().orThrow();

    assertEqualsTheTruth();
    assertThat(requestsOf(result)).containsExactly("1-14", "15-21");
    assertThat(result.changed() + result.removed()).isZero();
    assertThat(copy.rows().where("plan IS NULL").count()).isZero();
    assertThat(copy.profiles().count()).isEqualTo(90);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aDayThatIsHalfExpiredKeepsItsRows() {
    firstSync();
    List<Event> history = truth(FIRST, march(20)).toList();
    sandbox.forgetBefore(truth(FIRST, FIRST).map(Event::time).sorted().toList().get(2));
    clock.advance(Duration.ofDays(711));

    SyncResult result =
        sync(sync -> sync.refreshFrom(FIRST).option("to_date", march(5)).allowDeletes()).orThrow();

    assertThat(result.archivedDays()).containsExactly(FIRST);
    EventRow.assertSameEvents(EventRow.collect(copy.rows()), history.stream());
  }

  @Test
  void aLongBackfillSpendsOneRefusalOnAShortPlan() {
    sandbox.limitHistory(20);

    sync(sync -> sync.from("700 days ago")).orThrow();

    assertThat(sandbox.requests()).filteredOn(request -> request.status() == 403).hasSize(1);
    EventRow.assertSameEvents(EventRow.collect(copy.rows()), truth(FIRST.minusDays(1), march(20)));
  }
}
