// dense/kernels.h: the inner loops of the dense method, for each width of vector register.
//
// Invariant: every set of kernels gives the same bits, because none fuses a multiply with an add or sums
// across a register. So a search takes the same path on every processor.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

namespace bough::qp::dense {

// The kernels work on whole blocks of this many elements.
inline constexpr int kBlock = 8;
[[nodiscard]] constexpr int padded(int length) { return (length + kBlock - 1) / kBlock * kBlock; }

// Aligns to a block, and leaves an element unset unless it is given a value.
template <class T>
struct BlockAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming)
  static constexpr std::size_t kAlignment = kBlock * sizeof(double);

  BlockAllocator() = default;
  template <class Other>
  explicit BlockAllocator(const BlockAllocator<Other>& /*other*/) {}
  // The aligned operator new takes several times as long. The byte before the elements tells the padding.
  T* allocate(std::size_t count) {
    auto* bytes = static_cast<unsigned char*>(::operator new(count * sizeof(T) + kAlignment));
    const std::size_t padding = kAlignment - reinterpret_cast<std::uintptr_t>(bytes) % kAlignment;
    bytes[padding - 1] = static_cast<unsigned char>(padding);
    return reinterpret_cast<T*>(bytes + padding);
  }
  void deallocate(T* pointer, std::size_t /*count*/) {
    auto* bytes = reinterpret_cast<unsigned char*>(pointer);
    ::operator delete(bytes - bytes[-1]);
  }
  void construct(T* /*element*/) {}
  bool operator==(const BlockAllocator& /*other*/) const { return true; }
};
using Vector = std::vector<double, BlockAllocator<double>>;

// Rows of a padded length, one after another.
class Matrix {
 public:
  void assign_zero(int rows, int length) {
    stride_ = padded(length);
    elements_.assign(static_cast<std::size_t>(rows) * stride_, 0.0);
  }
  // The elements are unset.
  void allocate(int rows, int length) {
    stride_ = padded(length);
    elements_.clear();
    elements_.resize(static_cast<std::size_t>(rows) * stride_);
  }
  [[nodiscard]] int stride() const { return stride_; }
  [[nodiscard]] double* operator[](int row) { return elements_.data() + std::ptrdiff_t{row} * stride_; }
  [[nodiscard]] const double* operator[](int row) const {
    return elements_.data() + std::ptrdiff_t{row} * stride_;
  }

 private:
  Vector elements_;
  int stride_ = 0;
};

// One step of a symmetric elimination: 1 / the pivot, and the pivot's gradient times that.
struct Pivoting {
  double inverse;
  double step;
  double wanted;  // twice the gain that is looked for
};

// Every `length` is padded, and every array but `weights` lies in a Vector or is a row of a Matrix.
struct Kernels {
  // out = start + the sum over t < count of weights[t] * (the t-th row of this length). `out` may be `start`.
  void (*add_rows)(double* out, const double* start, const double* rows, const double* weights, int count,
                   int length);
  // (a, b) = (cosine * a + sine * b, cosine * b - sine * a).
  void (*rotate)(double* a, double* b, double cosine, double sine, int length);
  // Solves L'x = b in place. The rows of `lower` hold L's strict lower triangle and are zero beyond it.
  void (*back_substitute)(double* b, const double* lower, int stride, const double* inverse_diagonal,
                          int count);
  // The first k with the largest weight[k] * (distance of value[k] outside its bounds), or -1 if all are
  // inside.
  int (*most_violated)(const double* value, const double* lower, const double* upper, const double* weight,
                       int length);
  // Whether gradient[k]^2 >= wanted * diagonal[k] for some k, once both have been through the step whose
  // pivot row this is.
  bool (*any_gain_reaches)(const double* row, const double* diagonal, const double* gradient,
                           const Pivoting& pivoting, int length);
};

// `eight_plain_lanes` is the AVX-512 code in ordinary instructions, so that any processor can test it.
enum class InstructionSet : std::uint8_t { eight_plain_lanes, portable, avx2, avx512 };

// The processor runs this set and those before it.
[[nodiscard]] InstructionSet widest_instruction_set();
[[nodiscard]] Kernels kernels_for(InstructionSet set);

}  // namespace bough::qp::dense
