package io.github.sparkmixpanel.client.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ByteQuotaTest {
  private final AtomicLong now = new AtomicLong();
  private final ByteQuota quota = new ByteQuota(1000, now::get);

  @Test
  void noMinuteHoldsMoreThanTheLimit() {
    Random random = new Random(1);
    List<long[]> sent = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      long bytes = 1 + random.nextInt(300);
      sent.add(
          new long[] {
            now.addAndGet(random.nextInt(9000)) + quota.reserve(bytes).toMillis(), bytes
          });
    }

    assertThat(sent)
        .allMatch(
            first ->
                sent.stream()
                        .filter(each -> each[0] >= first[0] && each[0] < first[0] + 60_000)
                        .mapToLong(each -> each[1])
                        .sum()
                    <= 1000);
  }

  @Test
  void whatAnEarlierWriteSentCountsUntilItsMinuteIsOver() {
    quota.add(new ByteQuota.Spent(900, 20_000));

    assertThat(quota.reserve(100)).isZero();
    assertThat(quota.reserve(1)).hasSeconds(20);
    assertThat(quota.spentHere())
        .containsExactly(new ByteQuota.Spent(100, 60_000), new ByteQuota.Spent(1, 80_000));
  }
}
