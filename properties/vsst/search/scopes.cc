#include "properties/vsst/search/scopes.h"

#include <bit>

#include "reclaimsim/disk.h"

namespace reclaimsim::vsst {
namespace {

struct ScopeWithMenu {
  Scope scope;
  std::vector<Event> requests;
};

// Words are split at spaces, and one with `=` is an option.
std::vector<Event> events_of(std::initializer_list<std::string_view> lines) {
  std::vector<Event> events;
  for (std::string_view line : lines) {
    Event& event = events.emplace_back();
    while (!line.empty()) {
      const std::string word(line.substr(0, line.find(' ')));
      line.remove_prefix(std::min(word.size() + 1, line.size()));
      if (event.word.empty()) {
        event.word = word;
      } else if (const std::size_t equals = word.find('='); equals != std::string::npos) {
        event.options[word.substr(0, equals)] = word.substr(equals + 1);
      } else {
        event.arguments.push_back(word);
      }
    }
  }
  return events;
}

ScopeWithMenu make_scope(const char* name, const char* summary, const char* picks,
                         std::vector<Event> prelude, std::vector<Event> requests) {
  Values settings = {
      {"menu", name}, {"menu-picks", picks}, {"levels", "2"}, {"level0-tables", "1"}};
  return {{name, summary, std::move(settings), std::move(prelude)}, std::move(requests)};
}

std::vector<Event> requests_under_faults() {
  // More than the longest of these requests takes: a recovery that flushes its log.
  constexpr int kOperations = 24;
  std::vector<Event> requests = events_of({"excise b d", "flush", "reopen"});
  for (int after = 0; after < kOperations; ++after) {
    for (const char* kind : {"kill", "power-loss"}) {
      requests.push_back({"fault", {kind}, {{"after", std::to_string(after)}}});
    }
  }
  return requests;
}

const std::vector<ScopeWithMenu>& all_scopes() {
  static const std::vector<ScopeWithMenu> all = {
      make_scope(
          "excise", "excises against a compaction, a snapshot and a restart", "4",
          events_of({"ingest a b c d", "ingest f"}),
          events_of({"prepare-excise b c", "excise d e", "ingest e excise-from=e excise-to=f",
                     "start-compaction 1", "snapshot s", "reopen"})),
      make_scope(
          "split", "ingests that split a table, against writes and a pinned version", "4",
          events_of({"ingest a e"}),
          events_of({"ingest c", "put b", "delete-range a d", "flush", "iterator i", "close i"})),
      make_scope("faults", "a crash at each file operation of an excise, a flush or a recovery",
                 "2", events_of({"ingest a c e", "put b"}), requests_under_faults()),
      make_scope("level0", "excises that cut level 0, against the readers that may keep its file",
                 "3", events_of({"put a", "put c", "put e", "flush"}),
                 events_of({"excise b d", "excise d f", "snapshot s", "iterator i snapshot=s",
                            "delete-snapshot s"}))};
  return all;
}

}  // namespace

std::vector<Scope> scopes() {
  std::vector<Scope> found;
  for (const ScopeWithMenu& each : all_scopes()) found.push_back(each.scope);
  return found;
}

std::vector<std::string> menu_names() {
  std::vector<std::string> names;
  for (const ScopeWithMenu& each : all_scopes()) names.push_back(each.scope.name);
  return names;
}

Menu::Menu(const Setup& setup) : picks_(setup.number("menu-picks")) {
  for (const ScopeWithMenu& each : all_scopes()) {
    if (each.scope.name == setup.text("menu")) requests_ = &each.requests;
  }
}

void Menu::record(const Event& event, const Rig& rig) {
  for (std::size_t index = 0; index < requests_->size(); ++index) {
    if ((*requests_)[index] == event) used_ |= std::uint64_t{1} << index;
  }
  if (event.word != "fault" || rig.target->disk() == nullptr) return;
  faulted_ = true;
  strikes_at_operation_ = rig.target->disk()->operations() + event.number("after", 0);
}

std::vector<Event> Menu::enabled(const Rig& rig) const {
  std::vector<Event> events = {{"step", {"compaction"}}};
  if (!rig.model.prepared.empty()) events.push_back({"step", {"ingest"}});
  if (rig.target->is_busy(Service::cleanup)) events.push_back({"step", {"cleanup"}});
  if (static_cast<std::uint64_t>(std::popcount(used_)) >= picks_) return events;
  for (std::size_t index = 0; index < requests_->size(); ++index) {
    const Event& request = (*requests_)[index];
    if ((used_ >> index & 1U) != 0 || (faulted_ && request.word == "fault")) continue;
    events.push_back(request);
  }
  return events;
}

void Menu::fingerprint(const Rig& rig, Hasher& hasher) const {
  hasher.add(used_);
  const Disk* disk = rig.target->disk();
  hasher.add(disk != nullptr && disk->armed() ? 1 + strikes_at_operation_ - disk->operations() : 0);
}

}  // namespace reclaimsim::vsst
