// Devices and streams on the CUDA runtime, which is linked statically and finds the driver itself.

#include "core/fail.hpp"
#include "runtime/calls.hpp"

namespace pcma::gpu {
namespace {

constexpr std::size_t kPinnedBytes = std::size_t{16} << 20;

class CudaStream final : public Stream {
 public:
  explicit CudaStream(int device) : device_(device) {
    check(cudaSetDevice(device), "select the GPU");
    cudaStream_t stream = nullptr;
    check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "create a stream");
    stream_ = {stream, cudaStreamDestroy};
    void* pinned = nullptr;
    check(cudaMallocHost(&pinned, kPinnedBytes), "pin memory");
    pinned_ = {pinned, cudaFreeHost};

    // A pool of its own keeps memory from batch to batch, and gives it all back at the end.
    cudaMemPoolProps properties = {};
    properties.allocType = cudaMemAllocationTypePinned;
    properties.location = {cudaMemLocationTypeDevice, device};
    cudaMemPool_t pool = nullptr;
    check(cudaMemPoolCreate(&pool, &properties), "create a memory pool");
    pool_ = {pool, cudaMemPoolDestroy};
    std::uint64_t kept_bytes = std::uint64_t{1} << 30;
    check(cudaMemPoolSetAttribute(pool, cudaMemPoolAttrReleaseThreshold, &kept_bytes),
          "set up a memory pool");
  }

  ~CudaStream() override { cudaSetDevice(device_); }

  void* allocate(std::size_t bytes) override {
    void* memory = nullptr;
    const cudaError_t status = cudaMallocFromPoolAsync(&memory, bytes, pool_.get(), current());
    if (status == cudaErrorMemoryAllocation) {
      cudaGetLastError();
      return nullptr;
    }
    check(status, "allocate");
    return memory;
  }

  void release(void* memory) noexcept override {
    cudaSetDevice(device_);
    cudaFreeAsync(memory, stream_.get());
  }

  std::span<std::byte> pinned() override {
    return {static_cast<std::byte*>(pinned_.get()), kPinnedBytes};
  }

  void copy_in(void* device, const std::byte* pinned, std::size_t bytes) override {
    check(cudaMemcpyAsync(device, pinned, bytes, cudaMemcpyHostToDevice, current()), "upload");
  }

  void copy_out(std::byte* pinned, const void* device, std::size_t bytes) override {
    check(cudaMemcpyAsync(pinned, device, bytes, cudaMemcpyDeviceToHost, current()), "download");
  }

  void zero(void* device, std::size_t bytes) override {
    check(cudaMemsetAsync(device, 0, bytes, current()), "clear memory");
  }

  void synchronize() override { check(cudaStreamSynchronize(current()), "finish its work"); }
  void launch(const Kernel& kernel, Grid grid) override { launch_kernel(kernel, grid, current()); }

  void exclusive_sum(std::span<std::uint64_t> values, Allocator& memory) override {
    cub_exclusive_sum(values, memory, current());
  }

  std::uint32_t* sort_by_key(std::span<const std::uint32_t> keys, const std::uint32_t* values,
                             Allocator& memory) override {
    return cub_sort_by_key(keys, values, memory, current());
  }

  std::span<std::uint64_t> drop_zeros(std::span<const std::uint64_t> values,
                                      Allocator& memory) override {
    return thrust_drop_zeros(values, memory, current());
  }

  Csr multiply(const Csr& a, const Csr& b, Allocator& memory) override {
    cudaStream_t stream = current();
    if (!multiplier_) multiplier_ = open_cusparse(stream);
    return multiplier_->multiply(a, b, memory);
  }

 private:
  // The current device belongs to the thread, and any thread may take this stream over.
  cudaStream_t current() const {
    check(cudaSetDevice(device_), "select the GPU");
    return stream_.get();
  }

  int device_;
  std::shared_ptr<void> pinned_;
  std::shared_ptr<CUmemPoolHandle_st> pool_;
  std::shared_ptr<CUstream_st> stream_;
  std::unique_ptr<SparseMultiplier> multiplier_;
};

class CudaDevice final : public Device {
 public:
  CudaDevice(int index, const cudaDeviceProp& properties)
      : index_(index),
        name_(fmt::format("{}, sm_{}{}", properties.name, properties.major, properties.minor)) {}

  int index() const override { return index_; }
  std::string name() const override { return name_; }
  std::unique_ptr<Stream> open_stream() override { return std::make_unique<CudaStream>(index_); }

  std::size_t free_bytes() override {
    std::size_t free = 0;
    std::size_t total = 0;
    check(cudaSetDevice(index_), "select the GPU");
    check(cudaMemGetInfo(&free, &total), "measure its memory");
    return free;
  }

 private:
  int index_;
  std::string name_;
};

// The runtime gives the same error for no driver as for an old one.
std::string why_no_devices(cudaError_t status) {
  int driver = 0;
  cudaDriverGetVersion(&driver);
  if (driver == 0) return "no NVIDIA driver is installed";
  if (status != cudaErrorInsufficientDriver) return cudaGetErrorString(status);
  return fmt::format("the NVIDIA driver is for CUDA {}, and this build needs {}", driver / 1000,
                     CUDART_VERSION / 1000);
}

}  // namespace

void check(cudaError_t status, const char* doing) {
  if (status == cudaSuccess) return;
  fail(Fault::device, "the GPU failed to {}: {}; try `device` cpu", doing,
       cudaGetErrorString(status));
}

Inventory find_gpus() {
  int count = 0;
  if (const cudaError_t status = cudaGetDeviceCount(&count); status != cudaSuccess)
    return {{}, why_no_devices(status)};
  Inventory inventory;
  for (int index = 0; index < count; ++index) {
    cudaDeviceProp properties = {};
    cudaError_t status = cudaGetDeviceProperties(&properties, index);
    if (status == cudaSuccess) status = cudaSetDevice(index);
    if (status == cudaSuccess) status = probe_kernels();
    if (status == cudaSuccess && properties.memoryPoolsSupported == 0)
      status = cudaErrorNotSupported;
    if (status == cudaSuccess) {
      inventory.usable.push_back(std::make_shared<CudaDevice>(index, properties));
    } else {
      cudaGetLastError();
      inventory.trouble =
          fmt::format("cuda:{} ({}): {}", index, properties.name, cudaGetErrorString(status));
    }
  }
  return inventory;
}

}  // namespace pcma::gpu
