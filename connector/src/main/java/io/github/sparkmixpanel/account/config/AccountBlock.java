package io.github.sparkmixpanel.account.config;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.support.json.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** An account as config.toml and the bridge file both spell it. */
public final class AccountBlock {
  private enum Type {
    SERVICE_ACCOUNT,
    OAUTH_BROWSER,
    OAUTH_TOKEN
  }

  private AccountBlock() {}

  /** The bridge file's block has the key {@code name} as well. */
  static Account read(String name, ConfigTable block, String... alsoAllowed) {
    Type type = block.get("type", OptionTypes.choice(Type.class));
    Stream<String> own =
        switch (type) {
          case SERVICE_ACCOUNT -> Stream.of("username", "secret");
          case OAUTH_BROWSER -> Stream.of();
          case OAUTH_TOKEN -> Stream.of("token", "token_env");
        };
    block.allowOnly(
        Stream.of(Stream.of("type", "region", "default_project"), own, Stream.of(alsoAllowed))
            .flatMap(keys -> keys)
            .toList());
    Region region = block.get("region", ConnectionOptions.REGION.type());
    Optional<Long> project = block.find("default_project", OptionTypes.ID);
    if (type == Type.OAUTH_TOKEN && block.has("token") == block.has("token_env")) {
      throw block.fault("token", "give exactly one of token and token_env");
    }
    AccountNames.checked(name);
    return switch (type) {
      case SERVICE_ACCOUNT ->
          new Account.ServiceAccount(
              name, region, project, block.text("username"), new Secret(block.text("secret")));
      case OAUTH_BROWSER -> new Account.OAuthBrowser(name, region, project);
      case OAUTH_TOKEN ->
          new Account.OAuthToken(
              name,
              region,
              project,
              block.findText("token").map(Secret::new),
              block.findText("token_env"));
    };
  }

  /** Returns the keys and values, secrets in clear, once they are known to read back. */
  public static Map<String, String> write(Account account) {
    Map<String, String> block = new LinkedHashMap<>();
    block.put("type", account.type());
    block.put("region", Spelling.of(account.region()));
    account.defaultProject().ifPresent(id -> block.put("default_project", id.toString()));
    if (account instanceof Account.ServiceAccount service) {
      block.put("username", service.username());
      block.put("secret", service.secret().reveal());
    } else if (account instanceof Account.OAuthToken bearer) {
      bearer.token().ifPresent(token -> block.put("token", token.reveal()));
      bearer.tokenVariable().ifPresent(variable -> block.put("token_env", variable));
    }
    ObjectNode json = Json.object();
    block.forEach(json::put);
    read(account.name(), new ConfigTable(json, key -> "The account's " + key));
    return block;
  }
}
