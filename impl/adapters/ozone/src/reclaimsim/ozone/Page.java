package reclaimsim.ozone;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** One page of a listing. The manager knows no delimiter: Ozone's S3 gateway rolls names up. */
final class Page {
  static final int ALL = 1_000_000;

  private final ObjectNode answer;
  private final ArrayNode items;
  private final ArrayNode prefixes;
  private final String prefix;
  private final String delimiter;
  private final String after;
  private final int most;

  Page(JsonNode request, String after, ObjectNode answer) {
    this.answer = answer;
    this.after = after;
    items = answer.putArray("items");
    prefixes = answer.putArray("prefixes");
    prefix = request.path("prefix").asText();
    delimiter = request.path("delimiter").asText();
    most = most(request);
  }

  static int most(JsonNode request) {
    return (int) Math.min(request.path("max").asLong(ALL), ALL);
  }

  /** How many names to ask for. A page may be called truncated though nothing follows. */
  int namesNeeded() {
    return delimiter.isEmpty() ? most + 1 : ALL;
  }

  /** The item to fill in for this name, which is on the page unless it is rolled up or too late. */
  ObjectNode add(String name) {
    int at = delimiter.isEmpty() ? -1 : name.indexOf(delimiter, prefix.length());
    String common = at < 0 ? null : name.substring(0, at + delimiter.length());
    if (common != null
        && (common.compareTo(after) <= 0
            || common.equals(prefixes.path(prefixes.size() - 1).asText()))) {
      return answer.objectNode();
    }
    if (items.size() + prefixes.size() == most) {
      answer.put("more", most > 0);
    } else if (common == null) {
      return items.addObject();
    } else {
      prefixes.add(common);
    }
    return answer.objectNode();
  }
}
