package io.github.sparkmixpanel.cli.check;

import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.RateLimitException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.error.TransferException;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * What a check of one assumption showed.
 *
 * @param evidence counts, statuses and fixed text only. Mixpanel's own messages can quote a
 *     request, and so a user's data, and are never passed on
 */
public record Finding(Verdict verdict, String evidence) {
  /** The outcome. */
  public enum Verdict {
    HOLDS,
    FAILS,
    COULD_NOT_TELL
  }

  /**
   * These statuses reject the request itself. Others are about the plan, the role or a passing
   * fault.
   */
  private static final Set<Integer> BAD_REQUEST =
      Set.of(200, 400, 404, 405, 410, 413, 414, 422, 431);

  static Finding holds(String evidence) {
    return new Finding(Verdict.HOLDS, evidence);
  }

  static Finding fails(String evidence) {
    return new Finding(Verdict.FAILS, evidence);
  }

  static Finding unknown(String evidence) {
    return new Finding(Verdict.COULD_NOT_TELL, evidence);
  }

  /** Runs a probe that assumes its request is valid, so that a refusal disproves the assumption. */
  static Finding of(Supplier<Finding> probe) {
    return attempt(
        probe,
        refused ->
            BAD_REQUEST.contains(refused.status())
                && !refused.isTimeout()
                && !refused.isBeyondHistory()
                && !refused.isInTheFuture());
  }

  /** Runs a probe. Refused credentials and an interrupt end the whole check, and so are thrown. */
  static Finding attempt(Supplier<Finding> probe, Predicate<ProbeRefusal> disproves) {
    try {
      return probe.get();
    } catch (RequestException e) {
      ProbeRefusal refused = new ProbeRefusal(e.status(), e.reason());
      return disproves.test(refused) ? fails(refused.toString()) : unknown(refused.toString());
    } catch (AuthenticationException e) {
      throw new AuthenticationException(
          "Mixpanel refused the credentials. Check them, project_id and region with mp-spark session.");
    } catch (RateLimitException e) {
      return unknown("over the rate limit");
    } catch (TransferException e) {
      return unknown("no whole reply came");
    } catch (DataException e) {
      return unknown("the reply could not be read");
    }
  }
}
