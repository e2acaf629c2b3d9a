#include "sim/disk/handle.h"

#include <algorithm>
#include <utility>

namespace reclaimsim::disk {

IOStatus injected_error(const Volume& volume, const std::string& path) {
  const Fault fault = *volume.struck();
  if (fault.kind == Fault::Kind::disk_full) return IOStatus::NoSpace(path, "simulated full disk");
  IOStatus status = IOStatus::IOError(path, "simulated I/O error");
  // Without the mark, DB::Resume() refuses. Retrying cannot bring back what a failed sync lost.
  status.SetRetryable(fault.times > 0 && fault.on != Fault::On::syncs);
  return status;
}

Handle::Handle(std::shared_ptr<Volume> volume, NodeId id, std::string path)
    : volume_(std::move(volume)), id_(id), path_(std::move(path)), life_(volume_->life()) {
  volume_->tree().open(id_);
}

Handle::~Handle() {
  if (!closed_) close().PermitUncheckedError();
}

std::size_t Handle::size() const {
  const auto guard = volume_->guard();
  return is_open() ? volume_->tree()[id_].bytes.size() : 0;
}

IOStatus Handle::read(std::uint64_t offset, std::size_t length, Slice* result,
                      char* scratch) const {
  const auto guard = enter_to(threads::Action::read, *volume_);
  *result = Slice();
  if (!is_open()) return not_open();
  if (!volume_->admit(Operation::read, path_)) return injected_error(*volume_, path_);
  // With allow_mmap_reads there is no scratch space.
  if (scratch == nullptr) volume_->tree().store_all(id_);
  const FileBytes& bytes = volume_->tree()[id_].bytes;
  *result = scratch == nullptr ? Slice(bytes.stored(offset, length))
                               : Slice(scratch, bytes.read(offset, {scratch, length}));
  return IOStatus::OK();
}

IOStatus Handle::write(std::optional<std::uint64_t> offset, const Slice& bytes,
                       std::uint64_t* position) {
  const auto guard = enter_to(threads::Action::write, *volume_);
  if (!is_open()) return not_open();
  const bool is_admitted = volume_->admit(Operation::write, path_, bytes.size());
  if (is_admitted || volume_->struck()->writes_half) {
    const std::size_t length = is_admitted ? bytes.size() : bytes.size() / 2;
    if (offset && position != nullptr) offset = *position;
    volume_->write(id_, offset ? *offset : size(), {bytes.data(), length});
    if (position != nullptr) *position += length;
  }
  return is_admitted ? IOStatus::OK() : injected_error(*volume_, path_);
}

IOStatus Handle::resize(std::uint64_t new_size) {
  const auto guard = enter_to(threads::Action::write, *volume_);
  if (!is_open()) return not_open();
  if (new_size != size() && !volume_->admit(Operation::resize, path_, new_size)) {
    return injected_error(*volume_, path_);
  }
  volume_->resize(id_, new_size);  // the same size is no operation, but stamps the file
  return IOStatus::OK();
}

IOStatus Handle::sync() {
  const auto guard = enter_to(threads::Action::sync, *volume_);
  if (!is_open()) return not_open();
  return volume_->sync(id_, path_) ? IOStatus::OK() : injected_error(*volume_, path_);
}

IOStatus Handle::close() {
  const auto guard = volume_->guard();
  if (!is_open()) return not_open();
  volume_->tree().close(id_);
  closed_ = true;
  return IOStatus::OK();
}

IOStatus Handle::close_written() {
  const auto guard = volume_->guard();
  IOStatus status = close();
  if (!status.ok() || volume_->admit(Operation::close, path_)) return status;
  return injected_error(*volume_, path_);
}

IOStatus Handle::not_open() const {
  return IOStatus::IOError(path_, closed_ ? "Bad file descriptor" : "opened before the restart");
}

}  // namespace reclaimsim::disk
