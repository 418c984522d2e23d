package io.github.sparkmixpanel.listing;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.api.MixpanelClient;
import io.github.sparkmixpanel.report.ResultColumn;
import io.github.sparkmixpanel.report.ResultTable;
import io.github.sparkmixpanel.report.TableQuery;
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
public record BoundTable(
    List<ResultColumn> columns,
    Connection connection,
    @Nullable Long projectId,
    String summary,
    Map<String, String> parameters,
    Function<Caller, ResultTable> source) {

  public static BoundTable of(TableQuery query, Connection connection) {
    return new BoundTable(
        query.columns(),
        connection,
        connection.access().projectId(),
        connection.project() + ", " + query.cost(),
        query.parameters(),
        caller -> query.fetch(new MixpanelClient(connection, caller)));
  }

  public ResultTable fetch(Caller caller) {
    return source.apply(caller);
  }
}
