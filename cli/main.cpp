#include <cstdio>
#include <new>

#include "commands.hpp"
#include "interrupt.hpp"

namespace {

int complain(const char* message, int exit_code) {
  std::fprintf(stderr, "pcma: %s\n", message);
  return exit_code;
}

}  // namespace

int main(int argc, char** argv) {
  using namespace pcma;
  try {
    cli::watch_for_interrupts();
    cli::parse_and_run(argc, argv, [](cli::Flags& root) {
      cli::add_detect(root);
      cli::add_score(root);
      cli::add_stats(root);
      cli::add_view(root);
      cli::add_convert(root);
      cli::add_generate(root);
      cli::add_doctor(root);
    });
    return 0;
  } catch (const Error& error) {
    if (error.fault() == Fault::cancelled)
      return complain("interrupted", cli::interrupt_exit_code());
    return complain(error.what(), static_cast<int>(error.fault()));
  } catch (const std::bad_alloc&) {
    return complain("out of memory; try fewer --threads, or a machine with more",
                    static_cast<int>(Fault::memory));
  } catch (const std::exception& error) {
    return complain(error.what(), 1);
  }
}
