package org.agecmpc.internal.net.worker;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.agecmpc.internal.net.config.Address;

/** Serves a worker's counts and sizes to Prometheus. They name no job and no party. */
final class MetricsServer implements AutoCloseable {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final HttpServer server;

  MetricsServer(Address address, WorkerService worker, Executor threads) throws IOException {
    server = HttpServer.create(address.resolve(), 0);
    gauge("cmpc.open.jobs", "Jobs that this worker holds.", () -> worker.load().getOpenJobs());
    gauge(
        "cmpc.spool.bytes",
        "Shares on disk, uploads in progress included.",
        () -> worker.load().getSpooledBytes());
    gauge(
        "cmpc.reserved.memory.bytes",
        "Heap set aside for computations.",
        worker.rounds.loans::reserved);
    gauge("cmpc.running.rounds", "Rounds that are running.", worker.rounds::running);
    counter("cmpc.received.bytes", "Shares uploaded by sources.", worker.calls.receivedBytes);
    counter(
        "cmpc.rounds",
        "Rounds that ended without an error of this worker.",
        worker.calls.finishedRounds);
    counter("cmpc.refusals", "Calls refused for identity, role or a limit.", worker.calls.refusals);
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    server.createContext("/", this::scrape);
    server.setExecutor(threads);
    server.start();
  }

  private void gauge(String name, String help, Supplier<Number> value) {
    Gauge.builder(name, value).description(help).register(registry);
  }

  private void counter(String name, String help, AtomicLong count) {
    FunctionCounter.builder(name, count, AtomicLong::doubleValue)
        .description(help)
        .register(registry);
  }

  private void scrape(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] body = registry.scrape().getBytes(StandardCharsets.UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    registry.close();
  }
}
