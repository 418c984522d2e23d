package io.github.sparkmixpanel.examples

import java.time.LocalDate

import io.github.sparkmixpanel.{Fetch, Workspace}
import io.github.sparkmixpanel.query.{FunnelQuery, Unit => Period}
import io.github.sparkmixpanel.sandbox.{Event, Sandbox, Shop}
import org.apache.spark.sql.SparkSession
import org.scalatest.BeforeAndAfterAll
import org.scalatest.funsuite.AnyFunSuite

final case class Purchase(distinct_id: String, amount: Double)

/** Each test is a cell of a Scala notebook, with the sandbox in place of Mixpanel. */
class NotebookSuite extends AnyFunSuite with BeforeAndAfterAll {
  private val from = LocalDate.parse("2025-03-01")
  private val to = LocalDate.parse("2025-03-07")

  private val sandbox = Sandbox.builder().shop(new Shop(1, 100)).start()
  private val spark = SparkSession
    .builder()
    .master("local[2]")
    .config("spark.ui.enabled", "false")
    .config("spark.sql.warehouse.dir", sys.props("user.home") + "/warehouse")
    .getOrCreate()
  import spark.implicits._

  private def mixpanel = spark.read.format("mixpanel").options(sandbox.options())

  private def truth(name: String): Seq[Event] =
    sandbox.truth(from, to).toArray.toSeq.collect { case event: Event if event.name == name => event }

  override def afterAll(): Unit = {
    spark.stop()
    sandbox.close()
  }

  test("events become a typed Dataset") {
    val large = mixpanel
      .option("from_date", from.toString)
      .option("to_date", to.toString)
      .option("columns", "amount DOUBLE")
      .load()
      .where($"event_name" === "Purchase" && $"amount" > 50)
      .as[Purchase]
      .collect()

    val expected = truth("Purchase")
      .map(event => Purchase(event.distinctId, event.properties.get("amount").asDouble))
      .filter(_.amount > 50)
    assert(large.nonEmpty)
    assert(large.toSeq.sortBy(_.toString) == expected.sortBy(_.toString))
  }

  test("a built query becomes a DataFrame") {
    val funnel = FunnelQuery.of("Sign Up", "Purchase").conversionWindow(7, Period.DAY).from(from).to(to)

    val steps = mixpanel.options(funnel.toOptions).load().select($"event", $"count").as[(String, Double)].collect()

    assert(steps.map(_._1).toSeq == Seq("Sign Up", "Purchase"))
    assert(steps.head._2 == truth("Sign Up").map(_.distinctId).distinct.size)
  }

  test("a Workspace fetches into DuckDB and answers SQL") {
    val workspace = Workspace.builder().options(sandbox.options()).spark(spark).inMemory().open()
    try {
      workspace.fetchEvents(Fetch.into("events").from(from).to(to)).orThrow()

      val buyers =
        workspace.sqlScalar("SELECT count(DISTINCT distinct_id) FROM events WHERE event_name = ?", "Purchase")

      assert(buyers == truth("Purchase").map(_.distinctId).distinct.size)
    } finally workspace.close()
  }
}
