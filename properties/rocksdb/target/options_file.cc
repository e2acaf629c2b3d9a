#include "properties/rocksdb/target/options_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "properties/rocksdb/target/option_set.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::string_view without_blanks(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : {" ", "\t", "\xc2\xa0"}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string_view without_comment(std::string_view line) {
  for (std::size_t index = 0; index < line.size(); ++index) {
    if (line[index] == '#') return line.substr(0, index);
    if (line[index] == '\\') ++index;
  }
  return line;
}

class OptionsFileParser {
 public:
  void take(std::string_view line, std::size_t number) {
    line = without_blanks(without_comment(line));
    if (line.empty()) return;
    line.starts_with('[') ? begin_section(line) : add_entry(line, number);
  }

  OptionsFile finish() {
    if (!sections_.contains({"dboptions", ""})) {
      throw InputError("the file ends without a section [DBOptions]");
    }
    const auto first =
        std::ranges::find(file_.families, "default", &OptionsFile::FamilySection::name);
    if (first == file_.families.end()) {
      throw InputError("the file ends without a section [CFOptions \"default\"]");
    }
    std::rotate(file_.families.begin(), first, first + 1);
    if (version_.contains("rocksdb_version")) file_.release = version_.at("rocksdb_version").value;
    return std::move(file_);
  }

 private:
  void begin_section(std::string_view line) {
    if (!line.ends_with(']')) throw InputError("the section's closing ] is missing");
    line = line.substr(1, line.size() - 2);
    const std::size_t open = std::min(line.find('"'), line.size());
    const std::string title = in_lower_case(without_blanks(line.substr(0, open)));
    const std::string_view quoted = without_blanks(line.substr(open));
    const bool is_of_family = title == "cfoptions" || title.starts_with("tableoptions/");
    if (!is_of_family && title != "version" && title != "dboptions") {
      throw InputError(fmt::format(
          "unknown section [{:.60}]; there are Version, DBOptions, CFOptions and TableOptions/NAME",
          line));
    }
    if (is_of_family && (quoted.size() < 2 || !quoted.ends_with('"'))) {
      throw InputError("the section needs the name of a column family, in quotes");
    }
    const std::string family(is_of_family ? quoted.substr(1, quoted.size() - 2) : "");
    if (!sections_.emplace(title, family).second) throw InputError("the section is there twice");
    if (is_of_family) return begin_family_section(title, family);
    entries_ = title == "version" ? &version_ : &file_.database;
  }

  void begin_family_section(const std::string& title, const std::string& family) {
    if (title == "cfoptions") {
      family_indexes_[family] = file_.families.size();
      file_.families.push_back({family});
    } else if (!family_indexes_.contains(family)) {
      throw InputError(fmt::format("no section [CFOptions \"{:.60}\"] comes before", family));
    }
    other_table_.clear();
    const bool is_read = title == "cfoptions" || title == "tableoptions/blockbasedtable";
    entries_ = is_read ? &file_.families[family_indexes_.at(family)].entries : &other_table_;
  }

  void add_entry(std::string_view line, std::size_t number) {
    const std::size_t equals = line.find('=');
    const std::string_view name = without_blanks(line.substr(0, equals));
    if (equals == std::string_view::npos || name.empty() ||
        name.find_first_of(" \t") != std::string_view::npos) {
      throw InputError(fmt::format("expected NAME=VALUE or a [section], not '{:.60}'", line));
    }
    if (entries_ == nullptr) throw InputError("an option comes before the first section");
    if (std::ranges::count(line, '{') != std::ranges::count(line, '}')) {
      throw InputError(fmt::format("the braces of {:.60} do not match", name));
    }
    for (const auto& [field, value] : fields_of(name, without_blanks(line.substr(equals + 1)))) {
      const OptionsFile::Entry& kept =
          entries_->try_emplace(in_lower_case(field), OptionsFile::Entry{field, value, number})
              .first->second;
      if (kept.value != value) {
        throw InputError(fmt::format("{:.60} has another value in line {}", field, kept.line));
      }
    }
  }

  OptionsFile file_;
  OptionsFile::Entries version_;
  OptionsFile::Entries other_table_;
  OptionsFile::Entries* entries_ = nullptr;
  std::set<std::pair<std::string, std::string>> sections_;
  std::map<std::string, std::size_t> family_indexes_;
};

}  // namespace

OptionsFile parse_options_file(std::string_view text, std::string_view file_name) {
  OptionsFileParser parser;
  std::size_t line = 0;
  try {
    do {
      const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
      parser.take(text.substr(0, end), ++line);
      text.remove_prefix(std::min(text.size(), end + (text.substr(end, 2) == "\r\n" ? 2 : 1)));
    } while (!text.empty());
    return parser.finish();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}:{}: {}", file_name, line, error.what()));
  }
}

}  // namespace reclaimsim::rocksdb_subject
