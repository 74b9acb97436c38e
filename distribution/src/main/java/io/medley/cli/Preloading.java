package io.medley.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.inject.AbstractModule;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Provider;
import com.google.inject.Provides;
import jakarta.inject.Singleton;

/**
 * Starts Guice on another thread while the plugins and the pipeline are read. Both take about a
 * tenth of a second, and neither needs the other.
 */
final class Preloading {
  private final Thread thread = new Thread(Preloading::load, "medley-preloading");

  /** Uses what a run's modules do. */
  private static final class Sample extends AbstractModule {
    @Provides
    @Singleton
    Runnable task(Provider<Injector> injector) {
      return injector::get;
    }
  }

  Preloading() {
    thread.setDaemon(true);
    thread.start();
  }

  private static void load() {
    Guice.createInjector().createChildInjector(new Sample()).getInstance(Runnable.class).run();
  }

  /** Waits for it, since two threads that initialise the same classes can deadlock. */
  void await() {
    Uninterruptibles.joinUninterruptibly(thread);
  }
}
