package io.github.sparkmixpanel.testing;

import static com.github.tomakehurst.wiremock.client.WireMock.okJson;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import io.github.sparkmixpanel.support.json.Json;
import tools.jackson.databind.JsonNode;

/** JSON written with single quotes, which need no escaping in Java. */
public final class Replies {
  private Replies() {}

  public static ResponseDefinitionBuilder reply(String singleQuoted) {
    return okJson(singleQuoted.replace('\'', '"'));
  }

  public static JsonNode json(String singleQuoted) {
    return Json.parse(singleQuoted.replace('\'', '"'));
  }
}
