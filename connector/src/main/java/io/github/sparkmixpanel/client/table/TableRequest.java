package io.github.sparkmixpanel.client.table;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A table that the driver can fetch, with its session resolved and nothing sent yet.
 *
 * @param projectId null for a table of the account, or with a project secret
 * @param summary whose table it is and what it costs, with no secret
 */
public record TableRequest(
    List<ResultColumn> columns,
    Connection connection,
    @Nullable Long projectId,
    String summary,
    Map<String, String> parameters,
    Function<RequestContext, ResultTable> source) {

  public static TableRequest of(TableQuery query, Connection connection) {
    query.checkAccess(connection.access());
    return new TableRequest(
        query.columns(),
        connection,
        connection.access().projectId(),
        connection.project() + ", " + query.cost(),
        query.parameters(),
        context -> query.fetch(new MixpanelClient(connection, context)));
  }

  public ResultTable fetch(RequestContext context) {
    return source.apply(context);
  }
}
