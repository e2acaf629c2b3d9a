package reclaimsim.ozone;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.ozone.OzoneConsts;
import org.apache.hadoop.ozone.om.exceptions.OMException;
import org.apache.hadoop.ozone.om.helpers.BucketLayout;
import org.apache.hadoop.ozone.om.helpers.OmBucketArgs;
import org.apache.hadoop.ozone.om.helpers.OmBucketInfo;
import org.apache.hadoop.ozone.om.helpers.OmDeleteKeys;

/**
 * Requests that write no blocks. Ozone's calls take files and directories alike, and a trace's
 * events do not, so this looks first, as a file system's client would.
 */
final class Namespace {
  private enum Kind {
    NOTHING,
    FILE,
    DIRECTORY
  }

  private static final Pattern UNTIDY = Pattern.compile("/\\.{0,2}/");
  private static final int DEEPEST_PATH = 256;

  private final World world;

  Namespace(World world) {
    this.world = world;
  }

  static boolean hasDirectories(World world, JsonNode request) throws IOException {
    OmBucketInfo bucket = world.client().getBucketInfo(Names.VOLUME, world.names.bucket(request));
    return bucket.getBucketLayout().isFileSystemOptimized();
  }

  /** Refuses the names that our model does. Ozone would tidy some, and is not shown the others. */
  void checkNames(JsonNode request) throws IOException {
    for (String member : List.of("bucket", "snapshot")) {
      String name = request.path(member).asText();
      if (name.contains("/") || name.isEmpty() && request.path("op").asText().equals(member)) {
        throw new Refusal("refused");
      }
    }
    boolean renames = request.path("op").asText().equals("rename");
    if (request.has("key") && !isKeyName(request, request.get("key").asText())
        || renames && !isKeyName(request, request.required("to").asText())) {
      throw new Refusal("refused");
    }
  }

  private boolean isKeyName(JsonNode request, String key) throws IOException {
    boolean isTidy =
        !UNTIDY.matcher("/" + key + "/").find() && key.split("/").length <= DEEPEST_PATH;
    return isTidy || !key.isEmpty() && !hasDirectories(world, request);
  }

  void makeDirectory(JsonNode request) throws IOException {
    if (!hasDirectories(world, request)) {
      throw new Refusal("invalid-request"); // Ozone's file system takes no such bucket
    }
    world.client().createDirectory(world.names.key(request).build());
  }

  void createBucket(JsonNode request) throws IOException {
    boolean fso = request.required("layout").asText().equals("fso");
    world
        .client()
        .createBucket(
            OmBucketInfo.newBuilder()
                .setVolumeName(Names.VOLUME)
                .setBucketName(world.names.bucket(request))
                .setOwner(Names.OWNER)
                .setBucketLayout(
                    fso ? BucketLayout.FILE_SYSTEM_OPTIMIZED : BucketLayout.OBJECT_STORE)
                .build());
  }

  void setQuota(JsonNode request) throws IOException {
    if (request.path("bytes").asLong(1) == 0 || request.path("names").asLong(1) == 0) {
      throw new Refusal("refused"); // as Ozone's client does; the manager would ignore it
    }
    world
        .client()
        .setBucketProperty(
            OmBucketArgs.newBuilder()
                .setVolumeName(Names.VOLUME)
                .setBucketName(world.names.bucket(request))
                .setQuotaInBytes(request.path("bytes").asLong(OzoneConsts.QUOTA_RESET))
                .setQuotaInNamespace(request.path("names").asLong(OzoneConsts.QUOTA_RESET))
                .build());
  }

  void delete(JsonNode request) throws IOException {
    if (kindOf(request, request.required("key").asText()) == Kind.DIRECTORY) {
      throw new Refusal("not-a-file");
    }
    world.client().deleteKey(world.names.key(request).build());
  }

  void deleteDirectory(JsonNode request) throws IOException {
    if (kindOf(request, request.required("key").asText()) != Kind.DIRECTORY) {
      throw new Refusal("no-such-directory");
    }
    world.client().deleteKey(world.names.key(request).setRecursive(true).build());
  }

  /** Returns how many of the keys existed. */
  long deleteKeys(JsonNode request) throws IOException {
    List<String> keys = new ArrayList<>();
    for (JsonNode key : request.required("keys")) {
      if (isKeyName(request, key.asText()) && kindOf(request, key.asText()) != Kind.DIRECTORY) {
        keys.add(key.asText());
      }
    }
    OmDeleteKeys batch = new OmDeleteKeys(Names.VOLUME, world.names.bucket(request), keys);
    int missing = world.client().deleteKeys(batch, true).size();
    return keys.stream().distinct().count() - missing;
  }

  void rename(JsonNode request) throws IOException {
    String to = request.required("to").asText();
    if (kindOf(request, to) != Kind.NOTHING) {
      throw new Refusal("refused"); // Ozone would move it into a directory, or onto itself
    }
    if (isHsyncedInFlatBucket(request)) {
      throw new Refusal("refused"); // Ozone checks this only among directories
    }
    world.client().renameKey(world.names.key(request).build(), to);
  }

  void tag(JsonNode request) throws IOException {
    String tag = request.required("tag").asText();
    if (tag.isEmpty()) {
      world.client().deleteObjectTagging(world.names.key(request).build());
    } else {
      world.client().putObjectTagging(world.names.key(request).addTag(Reads.TAG, tag).build());
    }
  }

  void createSnapshot(JsonNode request) throws IOException {
    Names names = world.names;
    world
        .client()
        .createSnapshot(Names.VOLUME, names.bucket(request), names.snapshot(request, "snapshot"));
  }

  void deleteSnapshot(JsonNode request) throws IOException {
    Names names = world.names;
    world
        .client()
        .deleteSnapshot(Names.VOLUME, names.bucket(request), names.snapshot(request, "snapshot"));
    names.snapshotDeleted(request);
  }

  boolean isFile(JsonNode request, String key) throws IOException {
    return kindOf(request, key) == Kind.FILE;
  }

  private boolean isHsyncedInFlatBucket(JsonNode request) throws IOException {
    return !hasDirectories(world, request)
        && world
            .client()
            .getKeyInfo(world.names.key(request).build(), false)
            .getKeyInfo()
            .isHsync();
  }

  /** In a flat bucket there is nothing to tell apart. */
  private Kind kindOf(JsonNode request, String key) throws IOException {
    if (!hasDirectories(world, request)) {
      return Kind.NOTHING;
    }
    try {
      boolean file = world.client().getFileStatus(world.names.key(request, key).build()).isFile();
      return file ? Kind.FILE : Kind.DIRECTORY;
    } catch (OMException e) {
      if (e.getResult() != OMException.ResultCodes.FILE_NOT_FOUND) {
        throw e;
      }
      return Kind.NOTHING;
    }
  }
}
