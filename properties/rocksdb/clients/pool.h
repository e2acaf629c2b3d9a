// The clients' threads. Each does the work that it is handed, in order.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace reclaimsim::rocksdb_subject {

enum class Client : std::size_t {};  // from 1, as its thread is t1, t2 and so on

class ClientPool {
 public:
  explicit ClientPool(std::size_t count);
  ClientPool(const ClientPool&) = delete;
  ClientPool& operator=(const ClientPool&) = delete;
  ~ClientPool();

  void hand(Client client, std::function<void()> work);
  void wait_for_all();

  [[nodiscard]] std::size_t size() const { return desks_.size(); }
  [[nodiscard]] std::vector<Client> idle() const;
  [[nodiscard]] bool all_idle() const { return idle().size() == size(); }

 private:
  struct Desk {
    std::deque<std::function<void()>> work;  // the first stays while it runs
    std::condition_variable has_work;
    std::thread thread;
  };

  void serve(Desk& desk);

  std::mutex mutex_;
  std::condition_variable work_done_;
  bool ending_ = false;
  std::deque<Desk> desks_;
};

}  // namespace reclaimsim::rocksdb_subject
