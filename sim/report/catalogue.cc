#include "sim/report/catalogue.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "sim/report/json_value.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

std::vector<std::string> trigger_texts(const KnownBug& bug) {
  std::vector<std::string> texts;
  texts.reserve(bug.triggers.size());
  for (const Trigger& trigger : bug.triggers) texts.push_back(print_trigger(trigger));
  return texts;
}

std::string indented_paragraph(std::string_view label, std::string_view words) {
  constexpr std::size_t kWidth = 96;
  if (words.empty()) return {};
  const std::string whole = printable(fmt::format("{}{}", label, words));
  std::string text;
  for (std::string_view rest = whole; !rest.empty();) {
    std::size_t end = rest.size() <= kWidth ? rest.size() : rest.rfind(' ', kWidth);
    if (end == std::string_view::npos) end = std::min(rest.find(' '), rest.size());
    text += fmt::format("    {}\n", rest.substr(0, end));
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  return text;
}

std::string releases_in_words(const FindingHead& head) {
  std::vector<std::string> parts;
  for (const bool fails : {true, false}) {
    std::vector<std::string> releases;
    for (const auto& release : head.releases) {
      if (release.second == fails) releases.push_back(release.first);
    }
    if (!releases.empty())
      parts.push_back((fails ? "fails on " : "passes on ") + joined(releases, ", "));
  }
  if (!head.seen_in.empty()) parts.push_back("seen in " + head.seen_in);
  if (!head.gone_in.empty()) parts.push_back("gone in " + head.gone_in);
  return joined(parts, "; ");
}

std::string catalogue_entry_text(const CatalogueEntry& entry, Style style) {
  const FindingHead& head = entry.bug.head;
  std::vector<std::string> marks = {head.effect.empty() ? joined(entry.bug.properties, ", ")
                                                        : head.effect};
  if (!head.apart.empty()) marks.push_back("not counted: " + head.apart);
  std::string text = fmt::format("{} {}\n", printable(entry.name()),
                                 style.faint(printable("(" + joined(marks, "; ") + ")")));
  const std::string why = indented_paragraph("Why: ", entry.verdict ? entry.verdict->reason : "");
  if (entry.verdict && entry.verdict->kind == Applicability::Kind::cannot_apply) return text + why;
  return text + indented_paragraph("", head.summary) +
         indented_paragraph("Conditions: ", joined(trigger_texts(entry.bug), "; ")) +
         indented_paragraph("Needs: ", head.needs) +
         indented_paragraph("Releases: ", releases_in_words(head)) +
         indented_paragraph("Status: ", head.status) + why;
}

}  // namespace

std::string CatalogueEntry::name() const { return std::filesystem::path(bug.path).stem(); }

std::string catalogue_text(std::span<const CatalogueEntry> entries, Style style) {
  std::string text;
  if (entries.empty() || !entries[0].verdict) {
    for (const CatalogueEntry& entry : entries) text += catalogue_entry_text(entry, style);
    return text + "\n" + counted(entries.size(), "finding") + "\n";
  }
  using enum Applicability::Kind;
  std::vector<std::string> counts;
  for (const auto& [kind, heading] :
       {std::pair(applies, "APPLIES"), {unknown, "UNKNOWN"}, {cannot_apply, "CANNOT APPLY"}}) {
    std::size_t count = 0;
    for (const CatalogueEntry& entry : entries) {
      if (entry.verdict->kind != kind) continue;
      if (count++ == 0)
        text += (kind == cannot_apply ? style.good(heading) : style.bad(heading)) + "\n\n";
      text += catalogue_entry_text(entry, style);
    }
    if (count > 0) text += "\n";
    counts.push_back(fmt::format("{} {}", count, kind == applies ? "apply" : lower_case(heading)));
  }
  return text + fmt::format("{}: {}\n", counted(entries.size(), "finding"), joined(counts, ", "));
}

std::string catalogue_json(std::span<const CatalogueEntry> entries) {
  Json json = Json::array();
  for (const CatalogueEntry& entry : entries) {
    const FindingHead& head = entry.bug.head;
    Json& item = json.emplace_back();
    item["name"] = entry.name();
    if (entry.verdict) {
      item["verdict"] = entry.verdict->word();
      item["reason"] = entry.verdict->reason;
      if (entry.verdict->witness) item["trace_text"] = print_trace(*entry.verdict->witness);
    }
    item["path"] = entry.bug.path;
    item["subject"] = entry.bug.trace.subject;
    item["effect"] = head.effect;
    item["summary"] = head.summary;
    item["breaks"] = entry.bug.properties;
    item["conditions"] = trigger_texts(entry.bug);
    item["needs"] = head.needs;
    item["releases"] = Json::object();
    for (const auto& [release, fails] : head.releases) {
      item["releases"][release] = fails ? "fails" : "passes";
    }
    item["seen_in"] = head.seen_in;
    item["gone_in"] = head.gone_in;
    item["status"] = head.status;
    item["not_counted"] = head.apart;
    item["found"] = head.found;
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace reclaimsim
