package io.medley.plugins.kalman.local;

import io.medley.algebra.BoxTree;
import io.medley.api.model.Geometry;
import java.util.Arrays;
import java.util.List;

/** Finds the points of a geometry that are near a place, without looking at the others. */
final class KdTree {
  private final Geometry points;
  private final BoxTree boxes;

  KdTree(Geometry points) {
    this.points = points;
    boxes = new BoxTree(points.size(), points.axes(), points::coordinate, points::period);
  }

  Geometry points() {
    return points;
  }

  /** Cuts the points into compact groups of like sizes, none larger than given. */
  List<int[]> groups(int largest) {
    return boxes.groups(largest);
  }

  /** Returns the points within reach of any of some places, in an order that no query changes. */
  int[] near(Geometry places, double reach) {
    return Arrays.stream(boxes.near(new KdTree(places).boxes, reach))
        .filter(point -> reaches(places, point, reach))
        .toArray();
  }

  private boolean reaches(Geometry places, int point, double reach) {
    for (int place = 0; place < places.size(); place++) {
      if (places.distance(place, points, point) <= reach) {
        return true;
      }
    }
    return false;
  }
}
