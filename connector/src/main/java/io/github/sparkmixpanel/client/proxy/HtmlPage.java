package io.github.sparkmixpanel.client.proxy;

import io.github.sparkmixpanel.error.DataException;
import java.util.regex.Pattern;

/** Recognises a web page where data was expected. Mixpanel's content types cannot tell. */
public final class HtmlPage {
  private static final Pattern START =
      Pattern.compile(
          "[\\s\\x{feff}]*(<\\?xml[^>]*>\\s*)?<(!doctype\\s+html|!--|(html|head|body|meta|title|script|h1|div)\\b)",
          Pattern.CASE_INSENSITIVE);

  private HtmlPage() {}

  public static boolean starts(String text) {
    return START.matcher(text).lookingAt();
  }

  /** Asking again would bring the same page. It is not quoted, since it could echo a secret. */
  public static DataException inPlaceOfData(String purpose) {
    return new DataException(
        purpose
            + " got an HTML page, not JSON: perhaps the login page of a proxy or of the network."
            + " Log in there, or check the proxy and base_url.");
  }
}
