#include "properties/rocksdb/clients/pool.h"

namespace reclaimsim::rocksdb_subject {

ClientPool::ClientPool(std::size_t count) : desks_(count) {
  for (Desk& desk : desks_) desk.thread = std::thread(&ClientPool::serve, this, std::ref(desk));
}

ClientPool::~ClientPool() {
  {
    const std::lock_guard lock(mutex_);
    ending_ = true;
  }
  for (Desk& desk : desks_) {
    desk.has_work.notify_one();
    desk.thread.join();
  }
}

void ClientPool::hand(Client client, std::function<void()> work) {
  Desk& desk = desks_.at(static_cast<std::size_t>(client) - 1);
  const std::lock_guard lock(mutex_);
  desk.work.push_back(std::move(work));
  desk.has_work.notify_one();
}

void ClientPool::wait_for_all() {
  std::unique_lock lock(mutex_);
  work_done_.wait(lock, [this] { return all_idle(); });
}

// With no lock, which would end the pause of a client that holds it.
std::vector<Client> ClientPool::idle() const {
  std::vector<Client> clients;
  for (std::size_t index = 0; index < desks_.size(); ++index) {
    if (desks_[index].work.empty()) clients.push_back(Client{index + 1});
  }
  return clients;
}

void ClientPool::serve(Desk& desk) {
  std::unique_lock lock(mutex_);
  while (true) {
    desk.has_work.wait(lock, [&] { return ending_ || !desk.work.empty(); });
    if (desk.work.empty()) return;
    const std::function<void()>& work = desk.work.front();
    lock.unlock();
    work();
    lock.lock();
    desk.work.pop_front();
    work_done_.notify_one();
  }
}

}  // namespace reclaimsim::rocksdb_subject
