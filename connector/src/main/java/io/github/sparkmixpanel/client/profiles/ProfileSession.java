package io.github.sparkmixpanel.client.profiles;

import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.error.TransferException;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An open profile query: Mixpanel's snapshot of the result, whose further pages cost none of the
 * hourly budget and can be fetched from any executor.
 */
public final class ProfileSession implements Serializable {
  private static final long serialVersionUID = 1;

  /** A larger first page would make too large a Spark task, so its task fetches it again. */
  private static final int MAX_CARRIED_BYTES = 16 << 20;

  private final ProfileRequest request;
  private final PageHeader first;
  private final byte @Nullable [] firstPage;

  private ProfileSession(ProfileRequest request, PageHeader first, byte @Nullable [] firstPage) {
    this.request = request;
    this.first = first;
    this.firstPage = firstPage;
  }

  /** Sends the one request that counts against the budget. */
  public static ProfileSession open(MixpanelClient client, ProfileRequest request) {
    try (ProfilePage page = ProfilePage.fetch(client, request.page(0, null))) {
      PageHeader header = page.header();
      if (header.sessionId() == null && header.total() > header.count()) {
        throw new DataException(
            "Mixpanel sent %s of %s profiles, but no session_id with which to fetch the rest."
                .formatted(header.count(), header.total()));
      }
      boolean carry = page.size() <= MAX_CARRIED_BYTES || header.sessionId() == null;
      return new ProfileSession(request, header, carry ? page.content().readAllBytes() : null);
    } catch (IOException e) {
      throw new TransferException("Cannot read back the first page of the profiles: " + e, e);
    }
  }

  /** Shares the pages in turn among at most this many workers. */
  public List<PageSequence> runs(int workers) {
    int stride = Math.min(workers, knownPages());
    ProfileSession light = new ProfileSession(request, first, null);
    return IntStream.range(0, stride)
        .mapToObj(start -> new PageSequence(start == 0 ? this : light, start, stride))
        .toList();
  }

  /**
   * Returns the number of matches, if the first reply shows that its {@code total} counts them all:
   * by being larger than the full page that came with it.
   */
  public OptionalLong provenTotal() {
    return first.count() == first.pageSize() && first.total() > first.count()
        ? OptionalLong.of(first.total())
        : OptionalLong.empty();
  }

  /** Returns how many pages there are at least. Only a short page proves that there are no more. */
  int knownPages() {
    return (int) Math.max(1, (first.total() + first.pageSize() - 1) / first.pageSize());
  }

  /** Returns whether the page after this one could hold profiles that {@code total} left out. */
  boolean mayContinueAfter(int count) {
    return first.sessionId() != null && count >= first.pageSize();
  }

  /** Returns the content of a page, which the caller must close. */
  InputStream read(MixpanelClient client, int number) {
    if (number == 0 && firstPage != null) {
      return new ByteArrayInputStream(firstPage);
    }
    ProfilePage page = fetch(client, number);
    Optional<String> mismatch = mismatch(page.header(), number);
    if (mismatch.isPresent()) {
      page.close();
      throw new TransferException(lost(number, mismatch.get()));
    }
    return new FilterInputStream(page.content()) {
      @Override
      public void close() {
        page.close();
      }
    };
  }

  /** Returns a warning if a page has fewer profiles than {@code total} promised. */
  Optional<String> doubtAbout(int number, int count) {
    return count < dueOn(number)
        ? Optional.of(
            "Mixpanel counted %s profiles, but its pages hold fewer. Some may be missing: load() them again to compare."
                .formatted(first.total()))
        : Optional.empty();
  }

  private long dueOn(int page) {
    return Math.min(first.pageSize(), first.total() - (long) page * first.pageSize());
  }

  private ProfilePage fetch(MixpanelClient client, int number) {
    try {
      return ProfilePage.fetch(client, request.page(number, first.sessionId()));
    } catch (RequestException e) {
      // The same filters passed for the first page, so the session is what Mixpanel objects to.
      throw Set.of(200, 400, 404, 410).contains(e.status())
          ? new TransferException(lost(number, e.reason()), e)
          : e;
    }
  }

  private Optional<String> mismatch(PageHeader page, int number) {
    if (page.sessionId() != null && !page.sessionId().equals(first.sessionId())) {
      return Optional.of("the reply belongs to another session");
    }
    if (page.number() != null && page.number() != number) {
      return Optional.of("the reply is page " + page.number());
    }
    long due = dueOn(number);
    return page.sessionId() == null && page.count() < due
        ? Optional.of("the reply has no session, and " + page.count() + " of " + due + " profiles")
        : Optional.empty();
  }

  private static String lost(int number, String evidence) {
    return ("Mixpanel lost the session of this profile read at page %s (%s). Pages of two sessions"
            + " are never mixed: load() the profiles again.")
        .formatted(number, evidence);
  }
}
