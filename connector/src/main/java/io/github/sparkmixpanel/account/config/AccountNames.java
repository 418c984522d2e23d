package io.github.sparkmixpanel.account.config;

import io.github.sparkmixpanel.account.Me;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import java.text.Normalizer;
import java.util.Locale;
import java.util.function.Predicate;

/** Checks the names of accounts, and derives them as Mixpanel's client does. */
public final class AccountNames {
  private static final int MAX_DERIVED_CHARS = 32;

  private AccountNames() {}

  /** Names are restricted, because each is also used as the name of a folder. */
  public static String checked(String name) {
    if (!name.matches("[a-zA-Z0-9_-]{1,64}")) {
      throw new ConfigException(
          "The account name is %s: use 1 to 64 letters, digits, _ and -."
              .formatted(Option.quote(name)));
    }
    return name;
  }

  public static String derive(Me me, Predicate<String> isTaken) {
    String base = me.organizations().stream().findFirst().map(AccountNames::slug).orElse("account");
    String name = base;
    for (int number = 2; isTaken.test(name); number++) {
      name = base + "-" + number;
    }
    return name;
  }

  private static String slug(Me.Organization organization) {
    String slug =
        Normalizer.normalize(organization.name(), Normalizer.Form.NFKD)
            .replaceAll("\\P{ASCII}", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", "-")
            .replaceFirst("^-", "");
    String cut =
        slug.substring(0, Math.min(slug.length(), MAX_DERIVED_CHARS)).replaceFirst("-$", "");
    return cut.isEmpty() ? "org-" + organization.id() : cut;
  }
}
