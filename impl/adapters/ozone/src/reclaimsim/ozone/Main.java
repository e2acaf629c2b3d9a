package reclaimsim.ozone;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The envelope of the adapter protocol: one JSON object a line, each way. */
public final class Main {
  private static final ObjectMapper JSON = new ObjectMapper();
  // Each manager leaves a shutdown hook and its metrics behind.
  private static final int WORLDS_PER_PROCESS = 300;
  private static final String CAN =
      "bucket delete-bucket quota put open allocate hsync close delete delete-dir delete-keys"
          + " rename tag snapshot delete-snapshot get list diff mpu-start mpu-part mpu-open"
          + " mpu-complete mpu-abort mpu-parts mpu-list flush tick crash block-fault"
          + " flush-memtables compact fso paging usage chain rows explain ozone-rules mkdir"
          + " recover-lease recover-close empty-hsync s3-listing next-page any-name exclusive-size"
          + " kill power-loss reorder stop";

  private World world;

  private Main() {}

  /** Serves requests until the end of input. */
  public static void main(String[] arguments) throws Exception {
    PrintStream answers = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    System.setOut(System.err);
    Main adapter = new Main();
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      answers.println(JSON.writeValueAsString(adapter.answer(line)));
    }
    adapter.closeWorld();
    Runtime.getRuntime().halt(0); // Ozone's shutdown hooks would write to removed directories
  }

  /** The deepest cause, and where in Ozone it arose. */
  static String describe(Throwable error) {
    Throwable cause = error;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String place =
        Arrays.stream(cause.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith("org.apache.hadoop.ozone"))
            .findFirst()
            .map(f -> " in " + f.getClassName().replaceAll(".*\\.", "") + "." + f.getMethodName())
            .orElse("");
    return cause.toString().lines().findFirst().orElse("") + place;
  }

  private ObjectNode answer(String line) {
    ObjectNode answer = JSON.createObjectNode();
    boolean inWorld = false;
    Throwable failure = null;
    try {
      JsonNode request = JSON.readTree(line);
      String op = request.required("op").asText();
      if (op.equals("hello")) {
        greet(answer);
      } else if (op.equals("open")) {
        closeWorld();
        world =
            new World(Path.of(request.required("directory").asText()), request.path("settings"));
      } else if (world == null) {
        throw new AdapterFault("no world is open, and none outlasts its process", null);
      } else {
        inWorld = true;
        world.answer(request, answer);
      }
    } catch (Exception | Error e) {
      failure = e;
    }
    if (inWorld && world.report.fatal() != null) {
      failure = world.report.fatal();
    }
    if (failure == null) {
      return answer;
    }
    failure.printStackTrace();
    return inWorld && isOzones(failure)
        ? answer.removeAll().put("crash", describe(failure))
        : answer.removeAll().put("error", failure.toString());
  }

  /** Whether it was thrown below Ozone's code, and not by ours, a stand-in or a missing class. */
  private static boolean isOzones(Throwable error) {
    if (error instanceof AdapterFault
        || error instanceof LinkageError
        || error instanceof VirtualMachineError) {
      return false;
    }
    if (error.getCause() != null) {
      return isOzones(error.getCause());
    }
    return Arrays.stream(error.getStackTrace())
        .map(StackTraceElement::getClassName)
        .filter(name -> name.startsWith("reclaimsim.") || name.startsWith("org.apache.hadoop."))
        .findFirst()
        .filter(name -> !name.startsWith("reclaimsim."))
        .isPresent();
  }

  private static void greet(ObjectNode answer) {
    answer.put("protocol", 1).put("subject", "om").put("system", "Apache Ozone");
    answer.put("release", System.getProperty("reclaimsim.release"));
    answer.put("repeats", false).put("worlds", WORLDS_PER_PROCESS);
    answer.put("disk", true).put("slow", true);
    Set<String> words = new LinkedHashSet<>(List.of(CAN.split(" ")));
    // Writing and verifying them is a third of all the work. From 8.6 on, RocksDB insists on them.
    if (System.getProperty("java.class.path").contains("rocksdbjni-7.")) {
      words.add("no-options-files");
    }
    if (Uploads.HAS_TWO_SCHEMAS) {
      words.add("finalize");
    }
    for (String change : System.getenv().getOrDefault("RECLAIMSIM_OZONE_CAN", "").split(" ")) {
      if (change.startsWith("-")) {
        words.remove(change.substring(1));
      } else if (!change.isEmpty()) {
        words.add(change);
      }
    }
    words.forEach(answer.putArray("can")::add);
    answer.set("services", JSON.valueToTree(Services.STEPS));
    ObjectNode settings = answer.putObject("settings");
    settings.put("gc-batch", "any").put("compaction", NativeTools.USABLE ? "any" : "off");
    settings.put("reclaim", "fallback").put("mpu", Uploads.HAS_TWO_SCHEMAS ? "any" : "v1");
    if (!NativeTools.USABLE) {
      answer
          .putObject("unchecked")
          .put(
              "compaction",
              "Ozone's native library does not load here, so no snapshot is defragmented");
    }
  }

  private void closeWorld() throws Exception {
    World closing = world;
    world = null;
    if (closing != null) {
      closing.stop();
    }
  }
}
