package io.medley.config.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.AbstractModule;
import com.google.inject.Key;
import com.google.inject.Provides;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ScopedInjectorTest {
  private static final ScopedInjector.Layer ROOT =
      ScopedInjector.Layer.root(new Upper(), String.class);
  private static final ScopedInjector.Layer CHILD = ROOT.child(new Lower());

  record Outer(String name, ScopedInjector seen) {}

  record Inner(Outer outer) {}

  @Singleton
  static final class Helper {
    @Inject
    Helper() {}
  }

  record Extension(Helper helper, Provider<Outer> outer) {
    @Inject
    Extension {}
  }

  private static final class Upper extends AbstractModule {
    @Provides
    @OncePerScope
    Outer outer(String name, ScopedInjector injector) {
      return new Outer(name, injector);
    }
  }

  private static final class Lower extends AbstractModule {
    @Provides
    @OncePerScope
    Inner inner(Outer outer) {
      return new Inner(outer);
    }
  }

  @Test
  void childrenShareTheirParentsObjectsAndNothingElse() {
    ScopedInjector a = new ScopedInjector(ROOT, "a");
    Inner first = a.child(CHILD).getInstance(Inner.class);
    Inner second = a.child(CHILD).getInstance(Inner.class);
    assertThat(second).isNotSameAs(first);
    assertThat(second.outer).isSameAs(first.outer).isEqualTo(new Outer("a", a));
    assertThat(a.binds(Key.get(Inner.class))).isFalse();
    assertThat(new ScopedInjector(ROOT, "b").getInstance(Outer.class).name).isEqualTo("b");
  }

  @Test
  void anExtensionsProvidersAndSingletonsBelongToItsOwnScope() {
    ScopedInjector a = new ScopedInjector(ROOT, "a");
    Extension first = extension(a.child(CHILD));
    Extension other = extension(new ScopedInjector(ROOT, "b"));
    assertThat(first.outer.get().name).isEqualTo("a");
    assertThat(first.helper).isSameAs(extension(a).helper).isNotSameAs(other.helper);
  }

  private static Extension extension(ScopedInjector injector) {
    return (Extension) new Construction(Map.of(), Optional.of(injector)).of(Extension.class);
  }
}
