package io.medley.config.plugin;

import java.util.List;
import java.util.function.Predicate;

/** Where some of a catalog's offers come from. */
interface OfferSource {
  /** Returns its offers, or none if it is known without loading it that none of them is wanted. */
  List<Offer> offers(Predicate<PluginIndex.Entry> wanted);

  List<BrokenPlugin> broken();

  /** Offers that are at hand already. */
  record Loaded(List<Offer> all, List<BrokenPlugin> broken) implements OfferSource {
    @Override
    public List<Offer> offers(Predicate<PluginIndex.Entry> wanted) {
      return all;
    }
  }
}
