package reclaimsim.ozone;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.ozone.om.helpers.OmKeyArgs;

/** A trace's names as Ozone's, which need 3 to 63 characters of a host name. */
final class Names {
  static final String VOLUME = "vol";
  static final String OWNER = "tester";

  private static final Pattern PLAIN = Pattern.compile("[a-z0-9]{1,40}");

  private final Map<String, String> spellings = new HashMap<>();
  private final Map<String, String> originals = new HashMap<>();
  private final Map<String, Integer> deletions = new HashMap<>();

  String bucket(JsonNode request) {
    return spell("b-", request.required("bucket").asText());
  }

  /** Ozone keeps a deleted snapshot's name until it is purged, so each use gets a new one. */
  String snapshot(JsonNode request, String member) {
    int use = deletions.getOrDefault(snapshotKey(request, member), 0);
    return spell("s" + use + "-", request.required(member).asText());
  }

  void snapshotDeleted(JsonNode request) {
    deletions.merge(snapshotKey(request, "snapshot"), 1, Integer::sum);
  }

  String original(String spelling) {
    return originals.getOrDefault(spelling, spelling);
  }

  OmKeyArgs.Builder key(JsonNode request) {
    return key(request, request.required("key").asText());
  }

  OmKeyArgs.Builder key(JsonNode request, String key) {
    return new OmKeyArgs.Builder()
        .setVolumeName(VOLUME)
        .setBucketName(bucket(request))
        .setKeyName(key)
        .setOwnerName(OWNER)
        .setReplicationConfig(BlockService.ONE_COPY);
  }

  private String snapshotKey(JsonNode request, String member) {
    return bucket(request) + "/" + request.required(member).asText();
  }

  private String spell(String prefix, String name) {
    String stem =
        PLAIN.matcher(name).matches()
            ? name
            : spellings.computeIfAbsent(name, unused -> "x-" + spellings.size());
    originals.put(prefix + stem, name);
    return prefix + stem;
  }
}
