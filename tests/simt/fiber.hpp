#pragma once

#include <sanitizer/asan_interface.h>

#include <boost/context/detail/fcontext.hpp>
#include <memory>

namespace pcma::simt {

/// A stack that can be left and resumed, or abandoned. Boost's own fiber class would unwind an
/// abandoned stack, and Debian's build of it does not tell AddressSanitizer of a switch.
class Fiber {
 public:
  /// `body` ends by yielding for the last time.
  void start(void (*body)()) {
    ASAN_UNPOISON_MEMORY_REGION(stack_.get(), kStackBytes);
    body_ = body;
    own_ = boost::context::detail::make_fcontext(stack_.get() + kStackBytes, kStackBytes, enter);
  }

  void resume() {
    leaving({stack_.get(), kStackBytes});
    own_ = boost::context::detail::jump_fcontext(own_, this).fctx;
    arrived();
  }

  void yield() {
    leaving(caller_stack_);
    caller_ = boost::context::detail::jump_fcontext(caller_, nullptr).fctx;
    arrived();
  }

 private:
  static constexpr std::size_t kStackBytes = std::size_t{64} << 10;

  struct Stack {
    const void* bottom = nullptr;
    std::size_t size = 0;
  };

  static void enter(boost::context::detail::transfer_t from) {
    auto* self = static_cast<Fiber*>(from.data);
    self->caller_ = from.fctx;
    self->caller_stack_ = arrived();
    self->body_();
  }

#ifdef __SANITIZE_ADDRESS__
  static inline thread_local void* fake_stack = nullptr;
  static void leaving(Stack to) { __sanitizer_start_switch_fiber(&fake_stack, to.bottom, to.size); }
  static Stack arrived() {
    Stack from;
    __sanitizer_finish_switch_fiber(fake_stack, &from.bottom, &from.size);
    return from;
  }
#else
  static void leaving(Stack /*to*/) {}
  static Stack arrived() { return {}; }
#endif

  std::unique_ptr<char[]> stack_ = std::make_unique_for_overwrite<char[]>(kStackBytes);
  void (*body_)() = nullptr;
  boost::context::detail::fcontext_t own_ = nullptr;
  boost::context::detail::fcontext_t caller_ = nullptr;
  Stack caller_stack_;
};

}  // namespace pcma::simt
