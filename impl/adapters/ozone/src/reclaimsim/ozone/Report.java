package reclaimsim.ozone;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** What any thread has to tell the harness with the next answer. */
final class Report {
  private ObjectNode pending = JsonNodeFactory.instance.objectNode();
  private boolean narrating;
  private long progress;
  private Throwable fatal;

  synchronized void narrate() {
    narrating = true;
  }

  synchronized void note(String line) {
    if (narrating) {
      pending.withArray("notes").add(line);
    }
  }

  synchronized void allocated(long block) {
    pending.withArray("allocated").add(block);
  }

  synchronized void freed(List<Long> blocks, boolean refused, String service, String why) {
    ObjectNode group = pending.withArray("freed").addObject();
    ArrayNode ids = group.put("refused", refused).put("by", service).putArray("blocks");
    blocks.forEach(ids::add);
    group.put("why", why);
    progress++;
  }

  synchronized void expired(String kind, String handle) {
    pending.withObjectProperty("expired").withArray(kind).add(handle);
  }

  synchronized void storageError(String text) {
    pending.put("storage-error", text);
  }

  synchronized void progressed() {
    progress++;
  }

  /** Rises whenever something is written or freed. */
  synchronized long progress() {
    return progress;
  }

  /** Keeps an error that ends the world, as Ozone's services swallow whatever is thrown at them. */
  synchronized void fatal(Throwable error) {
    if (fatal == null) {
      fatal = error;
    }
  }

  synchronized Throwable fatal() {
    return fatal;
  }

  synchronized void moveInto(ObjectNode answer) {
    answer.setAll(pending);
    pending = JsonNodeFactory.instance.objectNode();
  }
}
