package io.medley.config.schema;

import com.google.inject.AbstractModule;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Provider;
import com.google.inject.Provides;
import jakarta.inject.Inject;
import java.util.Optional;

/**
 * Guice's first use takes as long as reading and checking a pipeline, so another thread can do it
 * meanwhile. It happens as this class is initialised, for which Java has every other thread wait.
 */
public final class GuiceWarmUp {
  private static final String CLASS_LOADING = "guice_custom_class_loading";

  static {
    // By default Guice defines its classes through sun.misc.Unsafe, which makes Java 24 warn.
    if (Runtime.version().feature() >= 24) {
      System.getProperties().putIfAbsent(CLASS_LOADING, "CHILD");
    }
    Guice.createInjector(new SampleModule())
        .createChildInjector(new SampleChild())
        .getInstance(Sample.class);
  }

  private GuiceWarmUp() {}

  /** Comes before any use of Guice, since two threads that initialise its classes may deadlock. */
  public static void complete() {}

  private static final class SampleModule extends AbstractModule {
    @Provides
    Optional<Injector> provided(Provider<Injector> injector) {
      return Optional.of(injector.get());
    }
  }

  private static final class SampleChild extends AbstractModule {
    @Override
    protected void configure() {
      bind(Sample.class);
    }
  }

  record Sample(Optional<Injector> provided) {
    @Inject
    Sample {}
  }
}
