package io.medley.run.wiring;

import io.medley.api.plugin.Workers;
import io.medley.config.error.Warnings;
import io.medley.config.plugin.Catalog;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Instances;
import io.medley.inference.filtering.Memory;
import io.medley.io.storage.Fingerprint;
import io.medley.io.table.Tables;
import io.medley.run.setup.InputLoader;
import io.medley.run.tiles.TileTasks;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** What all the repeats of one run share: plugins, threads, permissions and the files read. */
public final class Host implements AutoCloseable {
  private final Catalog catalog;
  private final Workers workers;
  private final boolean allowExternal;
  private final double memory;
  private final Warnings warnings = new Warnings();
  private final InputLoader inputs = new InputLoader();
  private final Map<Path, String> checksums = new ConcurrentHashMap<>();
  private final Instances formats = new Instances();
  private final Tables tables;
  private volatile Optional<TileTasks.Remote> remote = Optional.empty();

  public Host(Catalog catalog, Workers workers, boolean allowExternal) {
    this(catalog, workers, allowExternal, Memory.available());
  }

  /** Makes a host that refuses an experiment only if it needs more than so many bytes. */
  public Host(Catalog catalog, Workers workers, boolean allowExternal, double memory) {
    this.catalog = catalog;
    this.workers = workers;
    this.allowExternal = allowExternal;
    this.memory = memory;
    this.tables = new Tables(builder(formats).with(Workers.class, workers), warnings);
  }

  public Workers workers() {
    return workers;
  }

  public Tables tables() {
    return tables;
  }

  public Warnings warnings() {
    return warnings;
  }

  public boolean allowsExternal() {
    return allowExternal;
  }

  /** Has other machines analyse the tiles of each cycle. */
  public void spreadTiles(TileTasks.Remote machines) {
    remote = Optional.of(machines);
  }

  Optional<TileTasks.Remote> remote() {
    return remote;
  }

  double memory() {
    return memory;
  }

  InputLoader inputs() {
    return inputs;
  }

  Builder builder(Instances instances) {
    return new Builder(catalog, allowExternal, instances);
  }

  /** Returns the fingerprint of a file that a plugin reads by itself. */
  Fingerprint fingerprint(String key, Path file) {
    return new FileFingerprint(key, file, checksums);
  }

  @Override
  public void close() {
    tables.close();
    formats.close();
  }

  public Catalog catalog() {
    return catalog;
  }
}
