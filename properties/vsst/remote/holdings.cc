#include "properties/vsst/remote/holdings.h"

#include <utility>

#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

void add_uses(const std::string& holder, const Holdings::Contents& contents,
              const std::string& file, std::vector<Use>& uses) {
  for (const auto& level : contents.levels) {
    for (const TableInfo& table : level) {
      if (table.file == file) uses.push_back({holder, shown_table(table)});
    }
  }
  if (contents.other_files.contains(file)) uses.push_back({holder, "a table's list of values"});
}

}  // namespace

void Holdings::set_latest(Contents contents) {
  latest_ = std::make_shared<Contents>(std::move(contents));
  changed_ = true;
}

void Holdings::set_files(std::set<std::string> files) {
  files_ = std::move(files);
  changed_ = true;
  for (auto& [name, holder] : holders_) {
    if (!holder.is_pinned) holder.may_keep.insert(files_.begin(), files_.end());
  }
}

void Holdings::open(const Reader& reader, const Reader& source) {
  const bool is_iterator = reader.kind == Reader::Kind::iterator;
  const bool on_live_keys = is_iterator && source.kind == Reader::Kind::live;
  holders_[shown_reader(reader)] = {on_live_keys ? latest_ : nullptr, files_, is_iterator};
}

void Holdings::close(const Reader& reader) { holders_.erase(shown_reader(reader)); }

void Holdings::flushed() {
  for (auto& [name, holder] : holders_) holder.is_pinned = true;
}

void Holdings::tell(Changes& changes) {
  if (!std::exchange(changed_, false)) return;
  for (std::size_t level = 0; level < kMostLevels; ++level) {
    tell_splice(level, told_.levels[level], latest_->levels[level], std::identity(),
                changes.splices);
  }
  tell_files(told_files_, files_, changes);
}

std::vector<Use> Holdings::users_of(const std::string& file) const {
  std::vector<Use> uses;
  add_uses("the latest version", *latest_, file, uses);
  for (const auto& [name, holder] : holders_) {
    const std::size_t before = uses.size();
    if (holder.must_keep) add_uses(name, *holder.must_keep, file, uses);
    if (uses.size() == before && holder.may_keep.contains(file)) uses.push_back({name, ""});
  }
  return uses;
}

}  // namespace reclaimsim::vsst
