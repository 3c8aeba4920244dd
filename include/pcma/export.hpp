#pragma once

/// Marks what the shared library exports. Everything else is hidden and free to change.
#define PCMA_API __attribute__((visibility("default")))
