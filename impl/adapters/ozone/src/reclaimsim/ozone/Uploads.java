package reclaimsim.ozone;

import java.util.Arrays;
import java.util.OptionalInt;
import org.apache.hadoop.ozone.om.upgrade.OMLayoutFeature;

/** Which schemas of uploads this build of Ozone has. */
final class Uploads {
  /** The first layout that keeps parts in a table of their own. */
  static final OptionalInt SPLIT_LAYOUT =
      Arrays.stream(OMLayoutFeature.values())
          .filter(feature -> feature.name().equals("MPU_PARTS_TABLE_SPLIT"))
          .mapToInt(OMLayoutFeature::layoutVersion)
          .findFirst();

  static final boolean HAS_TWO_SCHEMAS = SPLIT_LAYOUT.isPresent();

  private Uploads() {}
}
