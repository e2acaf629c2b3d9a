#include "sim/disk/volume.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "sim/disk/random_names.h"

namespace reclaimsim::disk {
namespace {

bool needs_space(Operation operation) {
  return operation == Operation::create || operation == Operation::make_directory ||
         operation == Operation::write || operation == Operation::link;
}

bool concerns(const Fault& fault, Operation operation) {
  switch (fault.on) {
    case Fault::On::reads:
      return operation == Operation::read;
    case Fault::On::syncs:
      return operation == Operation::sync;
    case Fault::On::opens:
      return operation == Operation::open;
    case Fault::On::listings:
      return operation == Operation::list;
    case Fault::On::closes:
      return operation == Operation::close;
    case Fault::On::changes:
      break;
  }
  return operation < Operation::read;
}

bool fails(const Fault& fault, Operation operation) {
  return fault.kind == Fault::Kind::disk_full ? needs_space(operation) : concerns(fault, operation);
}

std::string operation_line(Operation operation, std::string_view path, std::uint64_t size,
                           std::string_view new_path) {
  constexpr std::array kVerbs = {"create ", "mkdir ",  "write ", "link ", "truncate ", "sync ",
                                 "rename ", "remove ", "read ",  "open ", "list ",     "close "};
  std::string line = kVerbs.at(static_cast<std::size_t>(operation)) + std::string(path);
  if (!new_path.empty()) line.append(" to ").append(new_path);
  if (operation == Operation::write) line += ", " + std::to_string(size) + " bytes";
  if (operation == Operation::resize) line += " to " + std::to_string(size) + " bytes";
  return line;
}

void add_fault(Hasher& hasher, const std::optional<Fault>& fault) {
  hasher.add(fault ? static_cast<std::uint64_t>(fault->kind) + 1 : 0);
  if (!fault) return;
  hasher.add(fault->tear);
  hasher.add(fault->reorders_names ? 1 : 0);
  hasher.add(fault->reordered_sector_bytes);
  hasher.add(static_cast<std::uint64_t>(fault->on));
  hasher.add(fault->stays_cached ? 1 : 0);
  hasher.add(fault->times);
  if (fault->keeps_names) hasher.add("keeps names");
  if (fault->writes_half) hasher.add("writes half");
}

void add_node(Hasher& hasher, const Node& node, bool with_bytes) {
  hasher.add(node.is_directory ? node.entries.size() + 1 : 0);
  hasher.add(node.bytes.size());
  hasher.add(node.synced_size);
  hasher.add(node.synced_bytes ? node.synced_bytes->size() : 0);
  if (node.resized_to > node.synced_size) hasher.add(node.resized_to);
  if (with_bytes) hasher.add(node.bytes.without_padding());
  if (with_bytes && node.synced_bytes) hasher.add(node.synced_bytes->without_padding());
  if (node.uncached_bytes) {
    hasher.add(node.stays_cached ? "cached" : "lost");
    if (with_bytes) hasher.add(node.uncached_bytes->without_padding());
  }
  hasher.add(node.unsynced_changes.size());
  std::uint64_t previous_serial = 0;
  for (const EntryChange& undo : node.unsynced_changes) {
    hasher.add(undo.name);
    hasher.add(undo.before == NodeId::none ? 0 : 1);
    hasher.add(undo.other_directory == NodeId::none ? 0 : 1);
    hasher.add(std::exchange(previous_serial, undo.serial) == undo.serial ? 0 : 1);
  }
}

bool provide_directory_in(Tree& tree, std::string_view path) {
  for (std::size_t end = 0; end < path.size();) {
    end = std::min(path.find('/', end + 1), path.size());
    const Place place = tree.find(path.substr(0, end));
    if (!tree[place.node == NodeId::none ? tree.create(place, true) : place.node].is_directory) {
      return false;
    }
    tree.sync_name(place);
  }
  return true;
}

}  // namespace

Volume::Volume() { tree_->set_time(threads::to_timespec(now())); }

Volume::Volume(const Volume& other)
    : tree_(std::make_unique<Tree>(other.current_tree())),
      survivor_(other.survivor_ ? std::make_unique<Tree>(*other.survivor_) : nullptr),
      history_(other.history_) {}

Volume::Guard Volume::enter() {
  Guard held = guard();
  threads::note_simulated_call();
  if (threads::takes_turns()) {
    tree_->set_time(threads::to_timespec(now()));
  } else if (owner_ != std::this_thread::get_id() && intruder_.empty()) {
    intruder_ = threads::name_of_this_thread();
  }
  return held;
}

std::string Volume::stray_thread() const {
  const threads::Stray& started = threads::last_stray();
  const bool is_maker = maker_ == std::this_thread::get_id();
  if (is_maker && started.count > threads_before_) return describe(started);
  return intruder_.empty() ? "" : "another thread, named '" + intruder_ + "', used the disk";
}

bool Volume::provide_directory(std::string_view path) {
  return provide_directory_in(*tree_, path) &&
         (!survivor_ || provide_directory_in(*survivor_, path));
}

void Volume::write(NodeId file, std::size_t offset, std::string_view bytes) {
  tree_->write(file, offset, bytes);
  if (mapped_files_) mapped_files_->show(file, offset, bytes.size());
}

void Volume::resize(NodeId file, std::size_t size) {
  tree_->resize(file, size);
  if (mapped_files_) mapped_files_->show(file, size, 0);
}

bool Volume::sync(NodeId file, std::string_view path) {
  if (admit(Operation::sync, path)) {
    tree_->sync(file);
    return true;
  }
  const Fault& fault = *history_.struck;
  if (fault.on == Fault::On::syncs) tree_->fail_sync(file, fault.stays_cached);
  return false;
}

void Volume::collect_stores() const {
  if (mapped_files_) mapped_files_->collect_stores();
}

const Tree& Volume::current_tree() const {
  collect_stores();
  return *tree_;
}

bool Volume::admit(Operation operation, std::string_view path, std::uint64_t size,
                   std::string_view new_path) {
  if (mapped_files_) mapped_files_->before_operation();
  path = steady_part(path);
  new_path = steady_part(new_path);
  std::optional<ArmedFault>& armed = history_.armed;
  if (armed && !history_.struck && concerns(armed->fault, operation) &&
      armed->operations_left-- == 0) {
    auto sentences = std::make_shared<std::vector<std::string>>(strikes());
    sentences->push_back(to_words(armed->fault) +
                         " struck at: " + operation_line(operation, path, size, new_path));
    history_.strikes = std::move(sentences);
    strike(armed->fault);
    armed.reset();
  }
  if (survivor_) return true;  // too late to matter, so not counted
  if (failing() && fails(*history_.struck, operation)) {
    ++history_.failed_calls;
    if (listing_) listing_->push_back(operation_line(operation, path, size, new_path) + ": fails");
    return false;
  }
  if (operation >= Operation::read) return true;
  if (listing_) listing_->push_back(operation_line(operation, path, size, new_path));
  ++history_.operations;
  if (!history_.is_digested) return true;
  history_.digest.add(static_cast<std::uint64_t>(operation));
  history_.digest.add(path);
  history_.digest.add(has_steady_size(path) ? size : 0);
  history_.digest.add(new_path);
  return true;
}

bool Volume::failing() const {
  if (!history_.struck || survivor_) return false;
  return history_.struck->times == 0 || history_.failed_calls < history_.struck->times;
}

void Volume::strike(Fault fault) {
  if (history_.struck) return;
  if (mapped_files_) mapped_files_->before_fault(fault);
  history_.struck = fault;
  if (listing_) listing_->push_back("-- " + to_words(fault));
  if (fault.kind == Fault::Kind::io_error || fault.kind == Fault::Kind::disk_full) return;
  survivor_ = std::make_unique<Tree>(*tree_);
  if (fault.kind == Fault::Kind::power_loss) survivor_->lose_power(fault);
}

void Volume::restart() {
  collect_stores();
  mapped_files_.reset();
  if (survivor_) tree_ = std::move(survivor_);
  tree_->end_process();
  tree_->set_time(threads::to_timespec(now()));
  heal();
  locks_.clear();
  ++life_;
  if (listing_) listing_->emplace_back("-- restart");
}

bool Volume::heal() {
  if (survivor_) return false;
  history_.struck.reset();
  history_.failed_calls = 0;
  return true;
}

const std::vector<std::string>& Volume::strikes() const {
  static const std::vector<std::string> kNone;
  return history_.strikes ? *history_.strikes : kNone;
}

std::vector<std::string> Volume::take_listing() {
  return std::exchange(listing_, std::vector<std::string>()).value_or(std::vector<std::string>());
}

void Volume::advance_clock(threads::Time length) {
  history_.clock.advance(length);
  tree_->set_time(threads::to_timespec(now()));
}

void Volume::fingerprint(Hasher& hasher, bool with_bytes) const {
  add_fault(hasher, history_.struck);
  if (history_.struck && history_.struck->times > 0) hasher.add(history_.failed_calls);
  add_fault(hasher, history_.armed ? std::optional(history_.armed->fault) : std::nullopt);
  if (history_.armed) hasher.add(history_.armed->operations_left);

  // Numbered as they are met, which tells hard links from copies and hides the order of creation.
  std::map<NodeId, std::uint64_t> numbers;
  const Tree& files = lasting_tree();
  files.walk(Tree::Reach::revivable, [&](const std::string& path, NodeId id, bool first) {
    hasher.add(steady_part(path));
    hasher.add(numbers.emplace(id, numbers.size()).first->second);
    if (first) add_node(hasher, files[id], with_bytes);
  });
}

}  // namespace reclaimsim::disk
