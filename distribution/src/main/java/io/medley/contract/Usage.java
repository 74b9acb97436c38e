package io.medley.contract;

import io.medley.api.table.Format;
import io.medley.input.BadInputException;
import io.medley.input.Fault;
import io.medley.plugin.Offer;
import io.medley.series.FileFormat;
import io.medley.settings.Description;
import io.medley.yaml.Node;
import io.medley.yaml.Place;
import io.medley.yaml.Trees;
import io.medley.yaml.YamlReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Where an extension's settings come from: a pipeline that names it, or else its own example.
 *
 * @param parent the mapping that holds the settings: a sensor, if they are an error's
 * @param pipeline the whole file; empty for an example
 * @param folder what paths are relative to
 */
record Usage(Node settings, Node parent, Node pipeline, Path folder) {
  static Usage of(Offer offer, Optional<Path> file) {
    return file.flatMap(given -> inFile(offer, given)).orElseGet(() -> example(offer));
  }

  private static Usage example(Offer offer) {
    Place place = Place.of(offer.origin());
    Node settings =
        Trees.asMapping(YamlReader.fragment(offer.extension().example(), place))
            .with("type", new Node.Scalar(offer.name(), true, place));
    Node nothing = Node.Mapping.empty(place);
    return new Usage(settings, nothing, nothing, Path.of(""));
  }

  private static Optional<Usage> inFile(Offer offer, Path file) {
    List<Fault> faults = new ArrayList<>();
    Node tree = YamlReader.read(file, faults);
    if (!faults.isEmpty()) {
      throw new BadInputException(faults);
    }
    Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
    return new Usage(tree, tree, tree, folder).search(offer, "");
  }

  /** Looks below these settings for the extension, under a key that is its kind. */
  private Optional<Usage> search(Offer offer, String key) {
    if (key.equals(offer.kind())
        && settings.child("type").orElse(settings) instanceof Node.Scalar name
        && name.text().equals(offer.name())) {
      return Optional.of(offer.point() == Format.class ? withoutHostKeys(offer) : this);
    }
    List<Map.Entry<String, Node>> children = new ArrayList<>();
    if (settings instanceof Node.Sequence list) {
      list.items().forEach(item -> children.add(Map.entry(key, item)));
    } else if (settings instanceof Node.Mapping mapping) {
      mapping
          .entries()
          .forEach(
              (name, value) ->
                  children.add(Map.entry(key.equals("priors") ? "prior" : name, value)));
    }
    return children.stream()
        .map(
            each ->
                new Usage(each.getValue(), settings, pipeline, folder).search(offer, each.getKey()))
        .flatMap(Optional::stream)
        .findFirst();
  }

  // A format shares its mapping with keys such as "missing", which Medley itself reads.
  private Usage withoutHostKeys(Offer format) {
    List<String> own = keysOf(format.extension().settings());
    Node.Mapping rest = Trees.asMapping(settings);
    for (String key : keysOf(FileFormat.class)) {
      rest = key.equals("type") || own.contains(key) ? rest : rest.without(key);
    }
    return new Usage(rest, parent, pipeline, folder);
  }

  private static List<String> keysOf(Class<? extends Record> settings) {
    return Description.of(settings).stream().map(Description.Line::key).toList();
  }

  /** Returns the file that a format is to read. */
  Optional<Path> tableFile() {
    return parent.child("file").orElse(parent) instanceof Node.Scalar file
        ? Optional.of(folder.resolve(file.text()))
        : Optional.empty();
  }

  boolean isExample() {
    return pipeline instanceof Node.Mapping mapping && mapping.entries().isEmpty();
  }

  /** Returns a number or a list of numbers from the pipeline. */
  Optional<double[]> numbers(String path) {
    return pipeline
        .find(path)
        .filter(node -> !node.isNull())
        .map(node -> node instanceof Node.Sequence list ? list.items() : List.of(node))
        .filter(items -> !items.isEmpty())
        .map(items -> items.stream().mapToDouble(Usage::number).toArray());
  }

  private static double number(Node node) {
    try {
      return Double.parseDouble(node instanceof Node.Scalar scalar ? scalar.text() : "");
    } catch (NumberFormatException e) {
      throw new BadInputException(node.place().fault("expected a number"));
    }
  }
}
