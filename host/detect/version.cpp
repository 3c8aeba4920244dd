#include "pcma/pcma.hpp"

namespace pcma {

std::string_view version() { return PCMA_VERSION; }

}  // namespace pcma
