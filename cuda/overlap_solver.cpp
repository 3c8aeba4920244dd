// S·Sᵀ as the product of a tile of rows of S with the transpose of the changed rows. The product
// is filtered on the device, and is trusted only if its row sums are those that the host expects.

#include <bit>
#include <limits>

#include "core/search.hpp"
#include "core/sort.hpp"
#include "merge/columns.hpp"
#include "merge/overlaps.hpp"
#include "ranges.hpp"
#include "solvers.hpp"

namespace pcma::gpu {
namespace {

// cuSPARSE counts products in 32 bits, and has failed on four million rows.
constexpr std::uint64_t kMaxProducts = std::uint64_t{1} << 27;
constexpr std::uint64_t kProductsPerRow = 128;

// A guess at cuSPARSE's work space and the result. A tile that takes more is halved.
constexpr std::uint64_t kBytesPerProduct = 64;

struct HostCsr {
  void add(std::size_t index, double value) {
    indices.push_back(static_cast<std::int32_t>(index));
    values.push_back(value);
  }

  void end_row() {
    if (indices.size() > std::numeric_limits<std::int32_t>::max()) throw OutOfDeviceMemory();
    starts.push_back(static_cast<std::int32_t>(indices.size()));
  }

  Csr upload(std::size_t columns, Job& job) const {
    return {static_cast<std::int32_t>(starts.size() - 1),
            static_cast<std::int32_t>(columns),
            starts.back(),
            job.upload(starts),
            job.upload(indices),
            job.upload(values)};
  }

  Buffer<std::int32_t> starts = {0};
  Buffer<std::int32_t> indices;
  Buffer<double> values;
};

class GpuOverlapSolver final : public OverlapSolver {
 public:
  GpuOverlapSolver(const ScoreMatrix& matrix, const Thresholds& options, Workers& workers,
                   Detours& detours, const Context& context)
      : matrix_(matrix),
        options_(options),
        workers_(workers),
        detours_(detours),
        columns_(index_changed_rows<ScoredEntry>(matrix, context)),
        column_sums_(columns_.size()),
        changed_(matrix.changed.size()) {
    for_each_index(context, columns_.size(), [&](VertexId vertex) {
      column_sums_[vertex] = 0;
      for (const ScoredEntry entry : columns_[vertex]) column_sums_[vertex] += entry.score;
    });
    for_each_index(context, changed_.size(), [&](std::size_t i) {
      changed_[i] = {matrix.rows[matrix.changed[i]].mass(), matrix.changed[i]};
    });
    for (std::size_t device = 0; device < workers.devices(); ++device) {
      residents_.push_back(make_resident(workers.resident_job(device)));
    }
  }

  Ragged<Candidate> solve(Range rows, const Context& context) override {
    const Context finishing = part_of(context, {}, {1, 1}, 1);
    const auto products =
        running_sums(part_of(context, {}, {}, 1), rows.size(), [&](std::size_t i) {
          std::uint64_t count = 0;
          for (const VertexId member : pairing_members(rows.begin + i))
            count += columns_[member].size();
          return std::max(count, kProductsPerRow);
        });
    const std::size_t budget = workers_.budget(0, residents_[0].job.get());
    const auto tiles =
        cut_by_cost(rows, std::min(kMaxProducts, budget / kBytesPerProduct), [&](std::size_t row) {
          return products[row - rows.begin + 1] - products[row - rows.begin];
        });
    const auto on_gpu = [&](Range tile, unsigned worker) {
      const std::size_t device = Workers::device_of(worker);
      Job job(workers_.stream(worker), workers_.budget(device, residents_[device].job.get()));
      return solve_tile(tile, residents_[device], job);
    };
    const auto on_cpu = [&](Range tile, const std::string& failure) {
      if (!cpu_) cpu_ = make_cpu_overlap_solver(matrix_, options_, finishing);
      ++detours_.tiles_on_cpu;
      detours_.tile_failure = failure;
      return cpu_->solve(tile, finishing);
    };
    return concatenate(finishing,
                       solve_ranges<Ragged<Candidate>>(tiles, workers_, context, on_gpu, on_cpu));
  }

 private:
  /// What does not fit is null, and then each tile brings what it needs.
  struct Resident {
    std::unique_ptr<Job> job;
    const ChangedRow* changed = nullptr;
    Csr columns = {};
  };

  Resident make_resident(std::unique_ptr<Job> job) const {
    Resident resident{std::move(job)};
    try {
      resident.changed = resident.job->upload(changed_);
      if (resident.job->has_room(4 * (columns_.size() + 1) + 12 * columns_.values().size())) {
        std::vector<VertexId> all(columns_.size());
        std::iota(all.begin(), all.end(), 0);
        resident.columns = upload_columns(all, *resident.job);
      }
    } catch (const OutOfDeviceMemory&) {
      resident.columns = {};
    }
    resident.job->finish();
    return resident;
  }

  Csr upload_columns(std::span<const VertexId> vertices, Job& job) const {
    HostCsr csr;
    for (const VertexId vertex : vertices) {
      for (const auto [index, score] : columns_[vertex]) csr.add(index, score);
      csr.end_row();
    }
    return csr.upload(changed_.size(), job);
  }

  std::span<const VertexId> pairing_members(RowId row) const {
    return can_pair(matrix_.rows[row], options_) ? matrix_.rows[row].members()
                                                 : std::span<const VertexId>();
  }

  std::vector<VertexId> vertices_of(Range tile) const {
    std::vector<VertexId> vertices;
    for (RowId row = tile.begin; row < tile.end; ++row) {
      std::ranges::copy(pairing_members(row), std::back_inserter(vertices));
    }
    sort_unique(vertices);
    return vertices;
  }

  Ragged<Candidate> solve_tile(Range tile, const Resident& resident, Job& job) const {
    const bool is_resident = resident.columns.starts != nullptr;
    const std::vector<VertexId> vertices =
        is_resident ? std::vector<VertexId>() : vertices_of(tile);
    HostCsr left;
    Buffer<TileRow> rows;
    for (RowId id = tile.begin; id < tile.end; ++id) {
      const ScoreRow& row = matrix_.rows[id];
      const auto members = pairing_members(id);
      std::uint64_t sum = 0;
      for (std::size_t i = 0; i < members.size(); ++i) {
        if (column_sums_[members[i]] == 0) continue;
        left.add(is_resident ? members[i] : count_below(std::span(vertices), members[i]),
                 row.score(i));
        sum += row.score(i) * column_sums_[members[i]];
      }
      left.end_row();
      const std::span changed(matrix_.changed);
      const std::size_t limit = contains(changed, id) ? count_below(changed, id) : changed.size();
      rows.push_back({row.mass(), sum, static_cast<std::uint32_t>(limit)});
    }
    if (left.indices.empty())
      return blank_rows<Candidate>(Buffer<std::uint64_t>(tile.size() + 1, 0));

    const Csr right = is_resident ? resident.columns : upload_columns(vertices, job);
    const Csr product = job.stream().multiply(left.upload(right.rows, job), right, job);
    return filter(product, job.upload(rows),
                  resident.changed != nullptr ? resident.changed : job.upload(changed_), job);
  }

  Ragged<Candidate> filter(const Csr& product, const TileRow* rows, const ChangedRow* changed,
                           Job& job) const {
    const std::span marked(job.array<std::uint64_t>(product.count), product.count);
    const auto offsets = job.zeros<std::uint64_t>(product.rows + 1);
    const auto wrong_rows = job.zeros<std::uint32_t>(1);
    job.launch(FilterPairs{product, rows, changed, options_, marked.data(), offsets.data(),
                           wrong_rows.data()},
               std::uint64_t{kWarp} * product.rows);
    const std::uint64_t count = job.place(offsets);
    if (job.download(wrong_rows.data(), 1).front() != 0)
      throw ProductFailure("its row sums were wrong");
    const auto kept = job.stream().drop_zeros(marked, job);
    if (kept.size() != count) throw ProductFailure("its rows did not hold its entries");

    static_assert(std::endian::native == std::endian::little,
                  "FilterPairs writes a Candidate as a word");
    auto candidates = blank_rows<Candidate>(job.download(offsets.data(), offsets.size()));
    job.download(kept.data(), candidates.values());
    return candidates;
  }

  const ScoreMatrix& matrix_;
  Thresholds options_;
  Workers& workers_;
  Detours& detours_;
  Ragged<ScoredEntry> columns_;
  Buffer<std::uint64_t> column_sums_;
  Buffer<ChangedRow> changed_;
  std::vector<Resident> residents_;
  std::unique_ptr<OverlapSolver> cpu_;
};

}  // namespace

std::unique_ptr<OverlapSolver> make_overlap_solver(const ScoreMatrix& matrix,
                                                   const Thresholds& options, Workers& workers,
                                                   Detours& detours, const Context& context) {
  return std::make_unique<GpuOverlapSolver>(matrix, options, workers, detours, context);
}

}  // namespace pcma::gpu
