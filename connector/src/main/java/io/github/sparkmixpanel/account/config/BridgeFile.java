package io.github.sparkmixpanel.account.config;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Bridge;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.support.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/** Reads and writes a {@link Bridge}, with the tokens that a browser account needs. */
public record BridgeFile(Bridge bridge, Optional<LoginTokens> tokens) {
  private static final int VERSION = 2;

  public static Optional<BridgeFile> read(PrivateFile file) {
    return file.read().map(text -> of(file, ConfigTable.ofJson(file, text)));
  }

  /** The keys are sorted, as the client writes them. */
  public void write(PrivateFile file) {
    ObjectNode json = Json.object();
    Map<String, String> account = new TreeMap<>(AccountBlock.write(bridge.account()));
    account.put("name", bridge.account().name());
    account.forEach(json.putObject("account")::put);
    ObjectNode headers = json.putObject("headers");
    new TreeMap<>(bridge.headers()).forEach((name, value) -> headers.put(name, value.reveal()));
    bridge.project().ifPresent(id -> json.put("project", id.toString()));
    tokens.ifPresent(present -> json.set("tokens", present.toJson()));
    json.put("version", VERSION);
    bridge.workspace().ifPresent(id -> json.put("workspace", id));
    file.write(
        json.toPrettyString().replaceAll("(?m)^( *\"(?:[^\"\\\\]|\\\\.)*\") :", "$1:") + "\n");
  }

  private static BridgeFile of(PrivateFile file, ConfigTable root) {
    if (root.find("version", OptionTypes.ID).orElse((long) VERSION) != VERSION) {
      throw root.fault("version", "only version 2 is known; export the file again");
    }
    root.allowOnly(List.of("version", "account", "tokens", "project", "workspace", "headers"));
    ConfigTable block = root.table("account");
    Account account = AccountBlock.read(block.text("name"), block, "name");
    return new BridgeFile(
        new Bridge(
            file.path(),
            account,
            root.find("project", OptionTypes.ID),
            root.find("workspace", OptionTypes.ID),
            root.has("headers") ? headers(root.table("headers")) : Map.of()),
        account instanceof Account.OAuthBrowser
            ? Optional.of(LoginTokens.read(root.table("tokens")))
            : Optional.empty());
  }

  private static Map<String, Secret> headers(ConfigTable table) {
    return CustomHeaders.merge(
        table.json().propertyNames().stream()
            .map(name -> CustomHeaders.of(name, table.text(name), table.place().apply(name)))
            .toList());
  }
}
