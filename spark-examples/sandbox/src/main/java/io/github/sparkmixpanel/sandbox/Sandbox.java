package io.github.sparkmixpanel.sandbox;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** A running stand-in Mixpanel server with one project, on 127.0.0.1. */
public final class Sandbox implements AutoCloseable {
  public static final String PROJECT_ID = "1234567";
  public static final String USERNAME = "sandbox";
  public static final String SECRET = "sandbox-secret";
  public static final String OAUTH_TOKEN = "sandbox-token";
  public static final String API_SECRET = "sandbox-api-secret";
  public static final String PROJECT_TOKEN = "sandbox-project-token";
  public static final String USER_EMAIL = "sandbox@example.com";
  public static final String ORGANIZATION_NAME = "Sandbox Shop";
  public static final String PROJECT_NAME = "Web Shop";
  public static final String WORKSPACE_ID = "7654321";
  public static final String WORKSPACE_NAME = "All Project Data";

  private static final int BACKLOG = 256;

  private final Collection<LoggedRequest> log = new ConcurrentLinkedQueue<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Project project;
  private final LookupStore lookups = new LookupStore();
  private final Shortfalls shortfalls = new Shortfalls();
  private final HttpServer server;

  private Sandbox(Builder settings) throws IOException {
    project = new Project(settings.events, settings.profiles, settings.clock);
    OAuthTokens tokens = new OAuthTokens(settings.clock, settings.tokenLifetime);
    server =
        HttpServer.create(
            new InetSocketAddress(
                InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), settings.port),
            BACKLOG);
    server.createContext(
        "/",
        new Router(
            routes(settings, tokens),
            new Credentials(tokens),
            settings.clock,
            settings.latency,
            settings.listener.andThen(log::add)));
    server.setExecutor(threads);
    server.start();
  }

  private List<Route> routes(Builder settings, OAuthTokens tokens) {
    RateLimiter exports = RateLimiter.forExports(settings.exportLimits);
    RateLimiter queries = RateLimiter.forQueries(settings.queryLimits);
    Endpoint export = settings.exportEndpoint.apply(new ExportEndpoint(project, shortfalls));
    List<Route> data =
        List.of(
            new Route("GET", "/api/2.0/export", exports, export),
            new Route(
                "POST",
                "/api/query/engage",
                queries,
                new EngageEndpoint(project, shortfalls, settings.pageSize)));
    return Stream.of(
            data,
            ReportRoutes.of(project, queries),
            ListingRoutes.of(project, queries),
            IngestRoutes.of(project, lookups),
            OAuthRoutes.of(tokens),
            AccountRoutes.all(),
            ControlRoutes.of(project, shortfalls))
        .flatMap(List::stream)
        .toList();
  }

  public static Builder builder() {
    return new Builder();
  }

  public String baseUrl() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** The connector options that read from this sandbox as its service account. */
  public Map<String, String> options() {
    return Map.of(
        "base_url", baseUrl(), "project_id", PROJECT_ID, "username", USERNAME, "secret", SECRET);
  }

  /** The same as {@link #options}, as environment variables. */
  public Map<String, String> environment() {
    return Map.of(
        "MP_API_BASE_URL",
        baseUrl(),
        "MP_PROJECT_ID",
        PROJECT_ID,
        "MP_USERNAME",
        USERNAME,
        "MP_SECRET",
        SECRET);
  }

  /** The events that a whole export of these days, both inclusive, holds now. */
  public Stream<Event> truth(LocalDate from, LocalDate to) {
    return project.events(from, to);
  }

  /**
   * Makes two users one. Every event of the first, past or future, gets the second's id, and keeps
   * the id that it was sent with in {@link Event#ORIGINAL_ID}.
   */
  public void merge(String from, String into) {
    project.merge(from, into);
  }

  /** Deletes a user's profile, and the events that have arrived under any of that user's ids. */
  public void deleteUser(String distinctId) {
    project.deleteUser(distinctId);
  }

  /** Deletes every event that has arrived with one of these {@code $insert_id}s. */
  public void deleteEvents(Set<String> insertIds) {
    project.deleteEvents(insertIds);
  }

  /** Adds events to the days of their times, however old, with a processing time of now. */
  public void importEvents(List<Event> events) {
    project.importEvents(events);
  }

  /** Drops the events from before this time, as Mixpanel does with those that have expired. */
  public void forgetBefore(Instant oldestKept) {
    project.forgetBefore(oldestKept);
  }

  /** Refuses an export that begins more than so many days before today, as some plans do. */
  public void limitHistory(int days) {
    shortfalls.limitHistory(days);
  }

  /** Makes the next exports or profile queries give only a share of their rows, with no error. */
  public void answerShort(int answers, int percent) {
    shortfalls.answerShort(answers, percent);
  }

  /** The profiles that the project holds now. */
  public Stream<Profile> profiles() {
    return project.profiles();
  }

  /** The profiles that were written for one group key. */
  public Stream<Profile> groups(String groupKey) {
    return project.written(groupKey).over(Stream.empty());
  }

  /** The rows of the one lookup table, Products, with its header first. */
  public List<List<String>> lookupTable() {
    return lookups.rows();
  }

  /** Every request so far, refused ones too. A request is here before its reply starts. */
  public List<LoggedRequest> requests() {
    return List.copyOf(log);
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  /** By default: the shop, a free port, the real time, no limits and no latency. */
  public static final class Builder {
    private static final Shop SHOP = new Shop(Shop.DEFAULT_SEED, Shop.DEFAULT_VISITS_PER_DAY);

    private EventSource events = SHOP;
    private ProfileSource profiles = SHOP;
    private int pageSize = 1000;
    private RateLimits queryLimits = RateLimits.NONE;
    private int port;
    private Clock clock = Clock.systemUTC();
    private RateLimits exportLimits = RateLimits.NONE;
    private Duration latency = Duration.ZERO;
    private Duration tokenLifetime = Duration.ofHours(10);
    private Function<Endpoint, Endpoint> exportEndpoint = Function.identity();
    private Consumer<LoggedRequest> listener = request -> {};

    private Builder() {}

    public Builder events(EventSource events) {
      this.events = events;
      return this;
    }

    public Builder profiles(ProfileSource profiles) {
      this.profiles = profiles;
      return this;
    }

    public Builder shop(Shop shop) {
      return events(shop).profiles(shop);
    }

    /** How many profiles a page holds. */
    public Builder pageSize(int pageSize) {
      this.pageSize = pageSize;
      return this;
    }

    public Builder queryLimits(RateLimits queryLimits) {
      this.queryLimits = queryLimits;
      return this;
    }

    public Builder port(int port) {
      this.port = port;
      return this;
    }

    /**
     * Decides what today is, which events have arrived, token expiry and the rate limits' windows.
     */
    public Builder clock(Clock clock) {
      this.clock = clock;
      return this;
    }

    public Builder exportLimits(RateLimits exportLimits) {
      this.exportLimits = exportLimits;
      return this;
    }

    /** The wait before each reply starts. */
    public Builder latency(Duration latency) {
      this.latency = latency;
      return this;
    }

    /** How long an issued access token works: 10 hours unless set. */
    public Builder tokenLifetime(Duration tokenLifetime) {
      this.tokenLifetime = tokenLifetime;
      return this;
    }

    /** Wraps the export endpoint, to alter or replace its replies. */
    public Builder aroundExport(Function<Endpoint, Endpoint> wrapper) {
      this.exportEndpoint = wrapper;
      return this;
    }

    public Builder onRequest(Consumer<LoggedRequest> listener) {
      this.listener = listener;
      return this;
    }

    public Sandbox start() throws IOException {
      return new Sandbox(this);
    }
  }
}
