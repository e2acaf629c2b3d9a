// Passes over names. A name is a value of a `name` field or one component of a path, and it changes
// everywhere at once, so that events which were about one thing still are.
#include <algorithm>
#include <set>

#include "sim/shrink/passes.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim {
namespace {

using Renaming = std::map<std::string, std::string>;
using ValueVisitor = std::function<void(const Event&, const Field&, std::string& value)>;

struct Name {
  std::string text;
  std::set<std::string> places;  // names that share a place are the same sort of thing
  char initial = 'n';            // for its plain name
};

std::vector<std::string> components(std::string_view value) {
  std::vector<std::string> parts(1);
  for (const char byte : value) {
    if (byte == '/') {
      parts.emplace_back();
    } else {
      parts.back() += byte;
    }
  }
  return parts;
}

void for_each_value(const Reduction& reduction, Event& event, const ValueVisitor& visit) {
  // Those of threads and functions are the program's, and not the trace's to choose.
  if (is_thread_event(reduction.subject(), event)) return;
  const auto visit_names = [&](const Field& field, std::string& value) {
    if (field.kind == Field::Kind::name || field.kind == Field::Kind::path) {
      visit(event, field, value);
    }
  };
  const EventSpec& spec = reduction.spec(event);
  for (std::size_t position = 0; position < event.arguments.size(); ++position) {
    visit_names(argument_field(spec, position), event.arguments[position]);
  }
  for (auto& [key, value] : event.options) visit_names(option_field(spec, key), value);
}

Trace edited(const Reduction& reduction, const ValueVisitor& visit) {
  Trace trace = reduction.trace();
  for (Event& event : trace.events) for_each_value(reduction, event, visit);
  return trace;
}

// B/KEY gives b and k; `snapshot B NAME` gives s.
char initial_of(const Event& event, const Field& field, std::size_t component) {
  const std::vector<std::string> labels = components(lower_case(field.name));
  std::string label = labels[std::min(component, labels.size() - 1)];
  if (label == "name") label = event.word.substr(event.word.rfind('-') + 1);
  if (label == "from" || label == "to") label = "key";
  return !label.empty() && label[0] >= 'a' && label[0] <= 'z' ? label[0] : 'n';
}

// In the order of first use.
std::vector<Name> names_in(const Reduction& reduction) {
  std::vector<Name> names;
  std::map<std::string, std::size_t> indexes;
  edited(reduction, [&](const Event& event, const Field& field, std::string& value) {
    const std::vector<std::string> parts = components(value);
    for (std::size_t part = 0; part < parts.size(); ++part) {
      if (parts[part].empty()) continue;
      const auto [entry, added] = indexes.emplace(parts[part], names.size());
      if (added) names.push_back({parts[part], {}, initial_of(event, field, part)});
      const bool path = field.kind == Field::Kind::path;
      names[entry->second].places.insert(!path ? field.name : part == 0 ? "/root" : "/below");
    }
  });
  return names;
}

std::vector<std::string> paths_in(const Reduction& reduction) {
  std::vector<std::string> paths;
  edited(reduction, [&](const Event&, const Field&, std::string& value) {
    if (value.find('/') != std::string::npos &&
        std::find(paths.begin(), paths.end(), value) == paths.end()) {
      paths.push_back(value);
    }
  });
  return paths;
}

bool attempt_renaming(Reduction& reduction, const Renaming& renaming) {
  return reduction.attempt(edited(reduction, [&](const Event&, const Field&, std::string& value) {
    std::vector<std::string> parts = components(value);
    for (std::string& part : parts) {
      if (const auto found = renaming.find(part); found != renaming.end()) part = found->second;
    }
    value = joined(parts, "/");
  }));
}

// Replaces a whole path, also where it is the directory of others.
bool attempt_moving(Reduction& reduction, const std::string& from, const std::string& to) {
  return reduction.attempt(
      edited(reduction, [&](const Event&, const Field& field, std::string& value) {
        if (value != from && !value.starts_with(from + "/")) return;
        const std::string moved = to + value.substr(from.size());
        const std::size_t slash = moved.find('/');
        const bool is_path = slash != 0 && slash != std::string::npos;
        if (field.kind == Field::Kind::path ? is_path : !moved.empty()) value = moved;
      }));
}

bool shorten_a_path(Reduction& reduction) {
  const std::vector<std::string> paths = paths_in(reduction);
  for (const std::string& path : paths) {
    const std::vector<std::string> parts = components(path);
    for (std::size_t dropped = parts.size(); dropped-- > 0;) {
      std::vector<std::string> kept = parts;
      kept.erase(kept.begin() + std::ptrdiff_t(dropped));
      const std::string shorter = joined(kept, "/");
      if (std::find(paths.begin(), paths.end(), shorter) != paths.end()) continue;
      if (attempt_moving(reduction, path, shorter)) return true;
      // The same path may be written without its root elsewhere, as in `delete-many B KEY...`.
      const bool inner = dropped > 0 && dropped + 1 < parts.size();
      if (inner && reduction.attempt(edited(reduction, [&](auto&, auto& field, std::string& value) {
            const std::string directory = parts[dropped] + "/";
            const std::size_t at = ("/" + value).find("/" + directory);
            const bool is_root = at == 0 && field.kind == Field::Kind::path;
            if (at != std::string::npos && !is_root && value != directory) {
              value.erase(at, directory.size());
            }
          }))) {
        return true;
      }
    }
  }
  return false;
}

// b, k1, k2, s.
Renaming by_initials(const std::vector<Name>& names) {
  std::map<char, std::size_t> totals;
  std::map<char, std::size_t> used;
  for (const Name& name : names) ++totals[name.initial];
  Renaming renaming;
  for (const Name& name : names) {
    renaming[name.text] = std::string(1, name.initial) +
                          (totals[name.initial] > 1 ? std::to_string(++used[name.initial]) : "");
  }
  return renaming;
}

// a, b, c in the names' own order, for a failure that depends on how they sort.
Renaming by_order(const std::vector<Name>& names) {
  Renaming renaming;
  if (names.size() > 26) return renaming;
  for (const Name& name : names) renaming[name.text];
  char letter = 'a';
  for (auto& entry : renaming) entry.second = std::string(1, letter++);
  return renaming;
}

// For when some name matters as it is: the others become plain one by one, and it gets shorter.
void plain_name(Reduction& reduction, std::string name, const std::string& plain) {
  const auto attempt = [&](const std::string& other) {
    const std::vector<Name> names = names_in(reduction);
    const bool taken = std::any_of(names.begin(), names.end(),
                                   [&](const Name& used) { return used.text == other; });
    return !taken && attempt_renaming(reduction, {{name, other}});
  };
  if (name == plain || attempt(plain) || (name.size() == 1 && name[0] >= 'a' && name[0] <= 'z')) {
    return;
  }
  if (attempt("a") || attempt("z")) return;
  for (std::size_t cut = name.size() / 2; cut > 0;) {
    const std::string head = name.substr(0, name.size() - cut);
    if (attempt(head)) {
      name = head;
      cut = std::min(cut, name.size() - 1);
    } else {
      cut /= 2;
    }
  }
}

}  // namespace

void remove_names(Reduction& reduction) {
  for (const Name& name : names_in(reduction)) {
    reduction.attempt_without([&](std::size_t index) {
      bool mentions = false;
      Event event = reduction.event(index);
      for_each_value(reduction, event, [&](const Event&, const Field&, std::string& value) {
        mentions = mentions || ("/" + value + "/").find("/" + name.text + "/") != std::string::npos;
      });
      return mentions;
    });
  }
}

void merge_names(Reduction& reduction) {
  const std::vector<Name> names = names_in(reduction);
  std::vector<Name> kept;
  for (const Name& name : names) {
    const auto merges_into = [&](const Name& earlier) {
      return std::find_first_of(name.places.begin(), name.places.end(), earlier.places.begin(),
                                earlier.places.end()) != name.places.end() &&
             attempt_renaming(reduction, {{name.text, earlier.text}});
    };
    if (std::none_of(kept.begin(), kept.end(), merges_into)) kept.push_back(name);
  }
  const std::vector<std::string> paths = paths_in(reduction);
  for (std::size_t later = 0; later < paths.size(); ++later) {
    for (std::size_t earlier = 0; earlier < later; ++earlier) {
      if (attempt_moving(reduction, paths[later], paths[earlier])) break;
    }
  }
}

void plain_names(Reduction& reduction) {
  while (shorten_a_path(reduction)) {
  }
  const std::vector<Name> names = names_in(reduction);
  const Renaming plain = by_initials(names);
  const auto already = [](const auto& entry) { return entry.first == entry.second; };
  for (const Renaming& renaming : {plain, by_order(names)}) {
    if (renaming.empty()) continue;
    if (std::all_of(renaming.begin(), renaming.end(), already)) return;
    if (attempt_renaming(reduction, renaming)) return;
  }
  for (const Name& name : names) plain_name(reduction, name.text, plain.at(name.text));
}

}  // namespace reclaimsim
