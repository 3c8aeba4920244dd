// cuSPARSE is a large shared library, so it is loaded only when the first product needs it.

#include <cusparse.h>
#include <dlfcn.h>
#include <fmt/core.h>

#include "libraries.hpp"
#include "runtime/calls.hpp"

namespace pcma::gpu {
namespace {

void* find_function(const char* name) {
  static const std::string kFile = fmt::format("libcusparse.so.{}", CUSPARSE_VER_MAJOR);
  static const Library kLibrary = [] {
    auto folders = pip_folders("cusparse", CUDART_VERSION / 1000, own_file());
    folders.emplace_back(PCMA_CUDA_LIBRARY_DIR);
    return load_library(kFile, folders);
  }();
  if (kLibrary.handle == nullptr) {
    throw ProductFailure(fmt::format(
        "cuSPARSE cannot be loaded: {}; pip install {}, or add its folder to LD_LIBRARY_PATH",
        kLibrary.failure, CUDART_VERSION >= 13'000 ? "nvidia-cusparse" : "nvidia-cusparse-cu12"));
  }
  void* function = dlsym(kLibrary.handle, name);
  if (function == nullptr) throw ProductFailure(fmt::format("{} has no {}", kFile, name));
  return function;
}

#define PCMA_FUNCTION(name) reinterpret_cast<decltype(&(name))>(find_function(#name))
#define PCMA_CALL(name, ...) check_status(PCMA_FUNCTION(name)(__VA_ARGS__), #name)

void check_status(cusparseStatus_t status, const char* name) {
  if (status == CUSPARSE_STATUS_SUCCESS) return;
  cudaGetLastError();  // Or the next launch would be blamed for it.
  if (status == CUSPARSE_STATUS_ALLOC_FAILED) throw OutOfDeviceMemory();
  throw ProductFailure(fmt::format("{}: {}", name, PCMA_FUNCTION(cusparseGetErrorString)(status)));
}

cudaDataType type_of(const Csr& csr) {
  return csr.precision == Precision::floats ? CUDA_R_32F : CUDA_R_64F;
}

std::shared_ptr<cusparseSpMatDescr> describe(const Csr& csr) {
  cusparseSpMatDescr_t matrix = nullptr;
  PCMA_CALL(cusparseCreateCsr, &matrix, csr.rows, csr.columns, csr.count, csr.starts, csr.indices,
            csr.values, CUSPARSE_INDEX_32I, CUSPARSE_INDEX_32I, CUSPARSE_INDEX_BASE_ZERO,
            type_of(csr));
  return {matrix, PCMA_FUNCTION(cusparseDestroySpMat)};
}

class Cusparse final : public SparseMultiplier {
 public:
  explicit Cusparse(cudaStream_t stream) : stream_(stream) {
    cusparseHandle_t handle = nullptr;
    PCMA_CALL(cusparseCreate, &handle);
    handle_ = {handle, PCMA_FUNCTION(cusparseDestroy)};
    PCMA_CALL(cusparseSetStream, handle, stream);
  }

  // ALG2 asks for the memory that it needs, where the default asks for many times that.
  Csr multiply(const Csr& a, const Csr& b, Allocator& memory) override {
    Csr c{a.rows,  b.columns, 0,          memory.array<std::int32_t>(a.rows + 1),
          nullptr, nullptr,   a.precision};
    const std::array matrices = {describe(a), describe(b), describe(c)};
    cusparseSpGEMMDescr_t plan = nullptr;
    PCMA_CALL(cusparseSpGEMM_createDescr, &plan);
    const std::shared_ptr<cusparseSpGEMMDescr> owner(plan,
                                                     PCMA_FUNCTION(cusparseSpGEMM_destroyDescr));
    // α is of the matrices' type. A β of 0 has the same bytes in both.
    const float one_float = 1;
    const double one_double = 1;
    const void* const one =
        a.precision == Precision::floats ? static_cast<const void*>(&one_float) : &one_double;
    const double zero = 0;
    const auto phase = [&](auto function, auto... rest) {
      constexpr auto kAsIs = CUSPARSE_OPERATION_NON_TRANSPOSE;
      check_status(
          function(handle_.get(), kAsIs, kAsIs, one, matrices[0].get(), matrices[1].get(), &zero,
                   matrices[2].get(), type_of(a), CUSPARSE_SPGEMM_ALG2, plan, rest...),
          "cusparseSpGEMM");
    };

    constexpr float kChunkFraction = 1;  // Only ALG3 reads it.
    std::size_t estimate_bytes = 0;
    std::size_t sizing_bytes = 0;
    std::size_t compute_bytes = 0;
    phase(PCMA_FUNCTION(cusparseSpGEMM_workEstimation), &estimate_bytes, nullptr);
    phase(PCMA_FUNCTION(cusparseSpGEMM_workEstimation), &estimate_bytes,
          memory.bytes(estimate_bytes));
    phase(PCMA_FUNCTION(cusparseSpGEMM_estimateMemory), kChunkFraction, &sizing_bytes, nullptr,
          nullptr);
    void* const sizing = memory.bytes(sizing_bytes);
    phase(PCMA_FUNCTION(cusparseSpGEMM_estimateMemory), kChunkFraction, &sizing_bytes, sizing,
          &compute_bytes);
    memory.release(sizing);  // The other two buffers are read until the end.
    phase(PCMA_FUNCTION(cusparseSpGEMM_compute), &compute_bytes, memory.bytes(compute_bytes));

    std::int64_t rows = 0;
    std::int64_t columns = 0;
    std::int64_t count = 0;
    PCMA_CALL(cusparseSpMatGetSize, matrices[2].get(), &rows, &columns, &count);
    if (count <= 0) throw ProductFailure("cusparseSpGEMM gave no entries");
    c.count = static_cast<std::int32_t>(count);
    c.indices = memory.array<std::int32_t>(count);
    c.values = memory.bytes(count * bytes_of(c.precision));
    check(cudaMemsetAsync(c.values, 0, count * bytes_of(c.precision), stream_), "clear memory");
    PCMA_CALL(cusparseCsrSetPointers, matrices[2].get(), c.starts, c.indices, c.values);
    phase(PCMA_FUNCTION(cusparseSpGEMM_copy));
    check(cudaStreamSynchronize(stream_), "multiply");
    return c;
  }

 private:
  cudaStream_t stream_;
  std::shared_ptr<cusparseContext> handle_;
};

}  // namespace

std::unique_ptr<SparseMultiplier> open_cusparse(cudaStream_t stream) {
  return std::make_unique<Cusparse>(stream);
}

}  // namespace pcma::gpu
