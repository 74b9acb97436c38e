package io.medley.packaging;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** Uses each kind of lambda, conversion and record component, and lists what comes of them. */
public final class CallSites implements Supplier<List<Object>> {
  private final long own = 1L << 40;

  private interface Greeter {
    default Supplier<String> greeting() {
      return () -> "hello " + name();
    }

    private String name() {
      return "you";
    }
  }

  private record Pair(double first, char second) implements Greeter {}

  private record Mixed(boolean flag, long count, float share, Object any) {}

  @Override
  @SuppressWarnings("unchecked")
  public List<Object> get() {
    List<Object> seen = new ArrayList<>();
    double wide = 0.5;
    byte narrow = 3;
    seen.add(((DoubleSupplier) () -> own + wide * narrow).getAsDouble());
    seen.add(((Supplier<Long>) this::secret).get());
    seen.add(((IntToDoubleFunction) Math::sqrt).applyAsDouble(9));
    seen.add(((Function<Integer, Double>) Math::sqrt).apply(16));
    seen.add(((ToLongFunction<String>) String::length).applyAsLong("four"));
    seen.add(((ToDoubleFunction<Integer>) List.of(7, 8)::get).applyAsDouble(1));
    seen.add(((Function<Character, Integer>) Math::abs).apply('a'));
    seen.add(((IntFunction<int[]>) int[]::new).apply(2).length);
    Pair pair = ((BiFunction<Double, Character, Pair>) Pair::new).apply(1.5, 'x');
    seen.add(pair.toString() + pair.greeting().get());
    ((Consumer<String>) seen::add).accept("result dropped");
    ((LongConsumer) seen::add).accept(5);
    ((LongConsumer) Math::abs).accept(5);
    try {
      Function<?, Object> typed = (Function<String, Object>) String::valueOf;
      seen.add(((Function<Object, Object>) typed).apply(1));
    } catch (ClassCastException e) {
      seen.add("refused");
    }
    List<Object> records =
        List.of(
            pair,
            new Pair(1.5, 'y'),
            new Pair(Double.NaN, 'x'),
            new Pair(Double.NaN, 'x'),
            new Pair(0.0, 'x'),
            new Pair(-0.0, 'x'),
            new Mixed(true, own, 0.5f, null),
            new Mixed(true, own, 0.5f, List.of(1)),
            new Mixed(true, own, 0.5f, List.of(1)));
    for (Object one : records) {
      seen.add(one.hashCode());
      seen.add(one.equals(null));
      for (Object other : records) {
        seen.add(one.equals(other));
      }
    }
    return seen;
  }

  private long secret() {
    return own;
  }
}
