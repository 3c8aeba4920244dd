#include "interrupt.hpp"

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <thread>

namespace pcma::cli {
namespace {

struct Interrupt {
  std::stop_source source;
  std::atomic<int> signal = SIGINT;
};

// Never destroyed: the watcher may still use it while the process exits.
Interrupt& interrupt() {
  static auto* const state = new Interrupt;
  return *state;
}

}  // namespace

void watch_for_interrupts() {
  // These two would end the process without a word. Ignored, they are errors from write().
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread([signals] {
    int signal = 0;
    if (sigwait(&signals, &signal) != 0) return;
    interrupt().signal = signal;
    interrupt().source.request_stop();
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
    std::_Exit(interrupt_exit_code());
  }).detach();
}

std::stop_token interrupt_token() { return interrupt().source.get_token(); }

int interrupt_exit_code() { return 128 + interrupt().signal; }

}  // namespace pcma::cli
