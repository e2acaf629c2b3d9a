#pragma once

#include <functional>

namespace reclaimsim {

// While one exists, its function is called about ten times a second during any wait for a child
// process. A command uses that to show that it is alive, however long one run or event takes.
class WhileWaiting {
 public:
  explicit WhileWaiting(std::function<void()> function);
  WhileWaiting(const WhileWaiting&) = delete;
  WhileWaiting& operator=(const WhileWaiting&) = delete;
  ~WhileWaiting();

  static void call();

 private:
  std::function<void()> previous_;
};

}  // namespace reclaimsim
